import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.cli import main
from core.assessment.comparison import differences
from core.assessment.joint import Group
from core.project import storage, templates, variants
from core.project.project import review
from tests.support.projects import PHI, faults, normal, project_data, structure, valid
from tests.support.window import beam


def family(*ids, of="a"):
    return [beam(id, variant_of=of) for id in ids]


def links(items):
    return [(item["id"], item.get("variant_of")) for item in items]


@pytest.fixture
def run(tmp_path, capsys):
    def run(data, *options):
        storage.save_data(tmp_path / "run.hrisk", data)
        assert main(["run", str(tmp_path / "run.hrisk"), "--lang", "en", *map(str, options)]) == 0
        printed = capsys.readouterr().out
        return json.loads(printed) if "--json" in options else printed

    return run


@pytest.mark.parametrize(
    ("items", "cause"),
    [
        ([beam("dam"), *family("b", of="dan")], "is missing. “dan” is not known here. Did you mean “dam”?"),
        (family("a"), "cannot be a variant of itself"),
        ([beam(), *family("b"), *family("c", of="b")], "“b” is itself a variant of “a”"),
        ([*family("a", of="b"), *family("b")], "itself a variant"),
    ],
)
def test_broken_links(items, cause):
    assert cause in faults(project_data(*items))
    assert review(project_data(*items)).structures[-1] is None


def test_a_variant_is_assessed_but_is_in_no_total(run, tmp_path):
    plain = project_data(beam("a", 8), beam("b", 7.5))
    varied = project_data(beam("a", 8), beam("weak", 5, variant_of="a"), beam("b", 7.5))
    assert Group.of(valid(plain)).fingerprint("lifetime") == Group.of(valid(varied)).fingerprint("lifetime")
    found, without = run(varied, "--json"), run(plain, "--json")
    assert json.loads(storage.serialise(varied))["version"] == 2
    assert [each["variant_of"] for each in found["structures"]] == [None, "a", None]
    assert found["structures"][1]["lifetime"]["p"] == pytest.approx(0.5, rel=0.1)
    assert {**found["scheme"], "seconds": 0} == {**without["scheme"], "seconds": 0}
    assert found["scheme"]["lifetime"]["p"] == pytest.approx(PHI(-3) + PHI(-2.5), rel=0.12)
    assert found["comparisons"][0]["designs"] == ["a", "weak"]
    assert [each["key"] for each in found["comparisons"][0]["differences"]] == ["R"]
    assert run(varied, "--json", "--structure", "weak")["scheme"] is None

    storage.save_data(tmp_path / "p.hrisk", varied)
    cascade = {**templates.new_cascade("C"), "projects": ["p.hrisk"]}
    found = run(cascade, "--json")
    assert [each["id"] for each in found["scheme"]["shares"]] == ["a", "b"]
    assert (len(found["structures"]), found["comparisons"][0]["project"]) == (3, "p.hrisk")
    assert run(cascade, "--json", "--structure", "weak")["scheme"] is None
    assert "Structures: 2." in run(cascade)


def test_a_faulty_variant_leaves_the_total_whole():
    assert review(project_data(beam(), beam("b", mean="x", variant_of="a"))).is_complete
    assert not review(project_data(beam(mean="x"), *family("b"))).is_complete


def dams():
    """Plain sections 20 m high, of a rectangle 4 m wide and a triangle 16 m high."""
    dam = templates.new_structure("gravity_dam", project_data(), None)
    sizes = {"base_elevation": 82, "crest_elevation": 102, "crest_width": 4, "downstream_break": 98}
    made = [{**dam, "inputs": {**dam["inputs"], **sizes, "downstream_slope": slope}} for slope in (0.75, 1.0)]
    return project_data(
        {**made[0], "id": "a", "name": "Steep"}, {**made[1], "id": "b", "name": "Flat", "variant_of": "a"}
    )


def test_the_comparison_is_in_the_text_and_in_both_reports(run, tmp_path):
    import docx
    import openpyxl

    quick = ("--method", "mc", "--trials", 200)
    found = run(dams(), "--json", *quick, "--report", tmp_path / "r.docx")
    assert [each["concrete"]["value"] for each in found["structures"]] == pytest.approx([80 + 96, 80 + 128])
    assert found["comparisons"][0]["differences"][0]["values"] == [0.75, 1.0]
    text = run(dams(), *quick, "--report", tmp_path / "r.xlsx")
    word = docx.Document(tmp_path / "r.docx").element.xml
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx").worksheets[0]
    for shown in (text, word, str([cell.value for row in sheet.rows for cell in row])):
        assert all(each in shown for each in ("Variants of “Steep”", "Inputs that differ", "risk by mode"))
    assert "+18.2" in text  # 208/176
    assert "The designs overlaid" in word


def test_what_counts_as_a_difference():
    first = structure(beam(name="One", notes={"R": "why"}))
    assert differences([first, structure(beam("b", name="Two"))]) == []
    other = beam(
        service_life=30, factors={"gamma_n": 1.4}, combinations=[{"name": "Flood", "kind": "special"}]
    )
    other["inputs"] = {"R": normal(8, 1.0000001), "F": 5, "extra": 1}
    found = {each.key: each.settings for each in differences([first, structure(other)])}
    assert set(found) == {
        "R",
        "extra",
        "service_life",
        "factors.gamma_n",
        "combinations.Basic",
        "combinations.Flood",
    }
    assert found["extra"][0] is None


def test_edits_of_a_family():
    items = [beam(), *family("b", "c"), beam("d")]
    assert links(variants.adopted(items, 2)[0]) == [("c", None), ("b", "c"), ("a", "c"), ("d", None)]
    assert links(variants.without(items, 0)) == [("b", None), ("c", "b"), ("d", None)]
    assert [item["id"] for item in variants.moved(items, 0, 1)] == ["d", "a", "b", "c"]
    assert [item["id"] for item in variants.moved(items, 2, -1)] == ["a", "c", "b", "d"]
    assert variants.moved(items, 1, -1) is variants.moved(items, 2, 1) is None
    made, index = variants.with_variant(items, 1)
    assert (index, links(made)[3], made[3]["name"]) == (3, ("a_2", "a"), "a, variant 2")


@given(
    st.lists(st.tuples(st.sampled_from(["make", "adopt", "delete", "move"]), st.integers(0, 20)), max_size=12)
)
def test_no_run_of_edits_breaks_a_link(steps):
    items = [beam(), beam("b")]
    for step, at in steps:
        at, before = at % len(items), json.dumps(items)
        changed = {
            "make": variants.with_variant(items, at)[0],
            "adopt": variants.adopted(items, at)[0],
            "delete": variants.without(items, at),
            "move": variants.moved(items, at, 1),
        }[step]
        assert json.dumps(items) == before  # undo needs the old list whole
        items = changed or items
        assert not variants.link_faults(items)
        assert len({item["id"] for item in items}) == len(items)
