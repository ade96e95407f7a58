"""Profiles out of DXF files, and drawings into them."""

import json
import math

import ezdxf
import numpy as np
import pytest
from pytest import approx

from app.cli import main
from core.assessment.checks import drawing
from core.dxf import reading
from core.dxf.reading import read_outlines
from core.dxf.writing import save_dxf
from core.errors import InputError
from core.project import storage, templates
from core.project.cascade import load_file
from core.structures import polygon
from core.structures.catalogue import TYPES
from tests.support.dxf_files import DAM, ROWS, drawn
from tests.support.projects import valid

BOX = [(0, 0), (0, 2), (2, 2), (2, 0)]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "профіль.dxf"


def rows(path, unit=None, **how):
    found = read_outlines(path)
    assert unit or not found.unit_question(found.outlines[0])
    return found.outlines[0].as_rows(unit or found.stated_unit, 100, **how)


def refusal(path):
    with pytest.raises(InputError) as error:
        rows(path, "m")
    return str(error.value)


@pytest.mark.parametrize(("units", "scale"), [(6, 1), (4, 1000), (5, 100), (2, 1 / 0.3048)])
@pytest.mark.parametrize("binary", [False, True])
def test_the_units_of_the_file_are_turned_into_metres(path, units, scale, binary):
    assert rows(drawn(path, DAM, units=units, scale=scale, binary=binary)) == ROWS


@pytest.mark.parametrize("how", [{"units": 0}, {"version": "R12", "units": 0}, {"units": 4}, {"scale": 1000}])
def test_units_that_are_missing_or_absurd_are_asked_for(path, how):
    found = read_outlines(drawn(path, DAM, **how))
    assert found.unit_question(found.outlines[0])
    assert rows(path, "mm" if "scale" in how else "m") == ROWS


def test_a_file_of_entities_alone_has_no_units(path):
    vertices = "".join(f"0\nVERTEX\n8\n0\n10\n{x},0\n20\n{y},0\n" for x, y in DAM)
    path.write_text(
        f"0\nSECTION\n2\nENTITIES\n0\nPOLYLINE\n8\n0\n66\n1\n70\n1\n{vertices}0\nSEQEND\n0\nENDSEC\n0\nEOF"
    )
    assert read_outlines(path).stated_unit is None
    assert rows(path, "m") == ROWS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_the_encoding_and_the_line_ends_do_not_matter(path, encoding):
    text = drawn(path, DAM).read_text(encoding="utf-8").replace("L1", "Гребля").replace("1252", "1251")
    path.write_bytes((text + "\n\n").replace("\n", " \r\n").encode(encoding))
    assert (read_outlines(path).outlines[0].layer, rows(path)) == ("Гребля", ROWS)


def test_the_order_the_origin_and_idle_corners_do_not_matter(path):
    points = [(x + 5000, y + 1e-7 * x) for x, y in [*DAM[2:], (10, 74), DAM[0], DAM[0], DAM[1]]]
    assert rows(drawn(path, points[::-1])) == ROWS


def test_a_profile_can_be_mirrored_and_raised(path):
    assert rows(drawn(path, [(-x, y - 74) for x, y in DAM]), base=74, mirrored=True) == ROWS


def test_a_polyline_that_ends_where_it_starts_is_closed(path):
    assert rows(drawn(path, then=lambda d: d.modelspace().add_lwpolyline([*DAM, DAM[0]]))) == ROWS


def test_a_profile_in_a_block_takes_its_place_and_scale(path):
    def inserted(document):
        document.blocks.new("DAM").add_lwpolyline([(x / 2, (y - 74) / 2) for x, y in DAM], close=True)
        document.modelspace().add_blockref("DAM", (7, 74), dxfattribs={"xscale": 2, "yscale": 2})

    assert rows(drawn(path, then=inserted)) == ROWS


def test_a_polyline_that_was_mirrored_in_space_or_stands_upright_reads_as_it_is_seen(path):
    def mirrored(document):
        points = [(-x, y) for x, y in DAM]
        document.modelspace().add_lwpolyline(points, close=True, dxfattribs={"extrusion": (0, 0, -1)})

    assert rows(drawn(path, then=mirrored)) == ROWS
    upright = [(x, 3, y) for x, y in DAM]
    assert rows(drawn(path, then=lambda d: d.modelspace().add_polyline3d(upright, close=True))) == ROWS


def test_an_arc_becomes_chords(path):
    points = [(0, 0, 0), (0, 10, -1), (8, 10, 0), (8, 0, 0)]
    found = rows(drawn(path, then=lambda d: d.modelspace().add_lwpolyline(points, "xyb", close=True)))
    area = polygon.measure([(row["x"], row["elevation"]) for row in found]).area
    assert area == approx(80 + 8 * math.pi, rel=1e-3)


def test_outlines_come_largest_first_without_copies_and_hidden_layers(path):
    found = read_outlines(
        drawn(path, BOX, DAM, DAM, [(0, 0), (0, 99), (99, 0)], then=lambda d: d.layers.add("L4").freeze())
    )
    assert [len(outline.corners) for outline in found.outlines] == [5, 4]


def test_a_file_without_an_outline_says_what_to_do(path):
    assert "Join the lines" in refusal(drawn(path, then=lambda d: d.modelspace().add_line((0, 0), (1, 1))))
    assert "Close the profile" in refusal(drawn(path, then=lambda d: d.modelspace().add_lwpolyline(DAM)))
    wavy = [(index, 10 + index % 2) for index in range(150)]
    assert "152 corners, and a profile may have 100" in refusal(drawn(path, [(0, 0), *wavy, (149, 0)]))


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: b"", "not a DXF file"),
        (lambda text: b"year;level\n2001;5\n", "not a DXF file"),
        (lambda text: b"AC1032\0\0\0" + text, "This is a DWG file"),
        (lambda text: text[: text.index(b"\n97.0")], "damaged"),
        (lambda text: text.replace(b"\n97.0", b"\n9x.0"), "damaged near line"),
        (lambda text: text.replace(b"\n97.0", b"\nnan"), "not a finite number"),
        (lambda text: text + b" " * 21 * 2**20, "limit of 20 MB"),
    ],
)
def test_a_broken_file_is_refused_with_the_reason(path, damage, words):
    path.write_bytes(damage(drawn(path, DAM).read_bytes()))
    assert words in refusal(path)


def test_random_damage_is_read_or_refused_and_never_crashes(path):
    whole, random = drawn(path, DAM, version="R12").read_bytes().splitlines(), np.random.default_rng(1)
    for _ in range(60):
        lines = list(whole)
        lines[random.integers(len(lines) - 120, len(lines))] = random.choice(
            [b"", b"0", b"-1", b"1e999", b"VERTEX"]
        )
        path.write_bytes(b"\n".join(lines))
        try:
            assert len(rows(path, "m")) >= 3
        except InputError as error:
            assert str(error)


def test_blocks_that_hold_themselves_or_multiply_are_refused(path, monkeypatch):
    def nested(document):
        block = document.blocks.new("A")
        block.add_lwpolyline(BOX, close=True)
        block.add_blockref("A", (0, 0))
        document.modelspace().add_blockref("A", (0, 0))

    assert "holds too much" in refusal(drawn(path, then=nested))
    monkeypatch.setattr(reading, "_MOST_ENTITIES", 2)
    assert "holds too much" in refusal(drawn(path, BOX, BOX, DAM))


def project_of(kind):
    data = templates.new_project("Test")
    data["structures"].append(templates.new_structure(kind, data, None))
    return data


@pytest.mark.parametrize("kind", [name for name in TYPES if name != "formula"])
def test_any_drawing_is_a_sound_dxf_file_in_metres(path, kind):
    structure = valid(project_of(kind)).structures[0]
    save_dxf(path, drawing(structure, structure.combinations[0]))
    document = ezdxf.readfile(path)
    assert (document.units, document.audit().errors) == (6, [])
    assert document.modelspace().query('LWPOLYLINE[layer=="CONCRETE"]')
    assert document.modelspace().query("TEXT")


@pytest.fixture
def hydrorisk(capsys):
    return lambda *arguments: (main(["dxf", *map(str, arguments), "--lang", "en"]), *capsys.readouterr())


@pytest.fixture
def project(tmp_path):
    storage.save_data(tmp_path / "dam.hrisk", project_of("gravity_dam"))
    return tmp_path / "dam.hrisk"


def test_a_dam_goes_out_and_comes_back_on_the_command_line(hydrorisk, project, path):
    assert hydrorisk("export", project, "--out", path, "--combination", "Earthquake") == (0, "", "")
    status, _out, err = hydrorisk("profile", path)
    assert status == 2 and "--outline" in err and "layer “CONCRETE”" in err
    status, out, _err = hydrorisk("profile", path, "--outline", "concrete")
    assert json.loads(out) == load_file(project).ready[0].equations.free_tables.tables["profile"]


def test_the_command_line_asks_for_units_and_writes_only_a_sound_project(hydrorisk, project, path):
    lower = [(x, min(y, 103)) for x, y in DAM]
    status, _out, err = hydrorisk("profile", drawn(path, lower, units=0), "--into", project)
    assert status == 2 and "Name the units with --units" in err
    before = project.read_bytes()
    status, _out, err = hydrorisk("profile", path, "--units", "m", "--base", "80", "--into", project)
    assert status == 2 and "The zones leave a gap" in err and project.read_bytes() == before
    assert hydrorisk("profile", path, "--units", "m", "--into", project)[0] == 0
    assert load_file(project).ready[0].layout.tables["profile"][1] == {"x": 0, "elevation": 103}


def test_the_command_line_refuses_an_outline_that_is_no_profile(hydrorisk, path):
    status, out, err = hydrorisk("profile", drawn(path, [(0, 0), (0, 9), (7, 1)]))
    assert (status, out) == (2, "") and "needs one level base" in err


def test_an_export_never_takes_the_place_of_its_project(hydrorisk, project):
    status, _out, err = hydrorisk("export", project, "--out", project)
    assert status == 2 and "ends in .dxf" in err
