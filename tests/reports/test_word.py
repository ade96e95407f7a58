"""The Word report, read back as Word's own parts."""

import io
import re
import shutil
import subprocess
import zipfile

import docx
import openpyxl
import pytest

import resources
from app.cli import main
from core import i18n
from core.assessment.results import Results
from core.project.cascade import review_cascade
from core.project.project import review
from core.project.storage import read_data, save_data
from core.project.templates import new_cascade
from core.reports.content.scope import ReportScope
from tests.support.projects import SAMPLES, project_data, sample
from tests.support.reports import all_text, paragraphs, table_rows, word_report, written
from tests.support.workbooks import beam, lock_data, run

BLOCK = {
    "office": "Design office",
    "object": "Navigation lock",
    "document_code": "1234-27-KR",
    "revision": "B",
    "date": "March 2027",
    "author": "The author",
    "checker": "The checker",
    "chief_engineer": "The chief",
}


@pytest.fixture(scope="module")
def head():
    project = review({**lock_data(), "title_block": BLOCK})
    return project, run(project)


@pytest.fixture(scope="module")
def document(head):
    return word_report(*head)


def test_the_title_page_has_the_whole_title_block(document):
    page = all_text(document).partition("\nContents\n")[0]
    assert all(text in page.split("\n") for text in BLOCK.values())
    assert ["Chief engineer", "_" * 22, "The chief"] in table_rows(document)
    assert document.sections[0].header.paragraphs[0].text == "1234-27-KR · Test"


def test_the_conclusion_comes_first_and_the_appendix_last(document):
    titles = ["Conclusion", "Summary", "Method", "1 Lock head", "Bibliography", "Appendix"]
    assert paragraphs(document, "Heading 1") == titles
    main_part, _title, appendix = all_text(document).rpartition("\nAppendix\n")
    assert (main_part.count("\nStep by step\n"), appendix.count("\nStep by step\n")) == (1, 2)


def test_the_chapters_of_a_cascade_name_their_schemes(tmp_path):
    for name in ("Upper", "Lower"):
        save_data(tmp_path / f"{name}.hrisk", {**lock_data(), "name": name})
    cascade = review_cascade({**new_cascade("River"), "projects": ["Upper.hrisk", "Lower.hrisk"]}, tmp_path)
    titles = paragraphs(word_report(cascade, Results()), "Heading 1")
    assert titles[3:5] == ["1.1 Upper: Lock head", "2.1 Lower: Lock head"]


def test_the_check_of_a_dam_says_where_k_is_no_ratio_of_its_row(document):
    dam = word_report(review(read_data(resources.EXAMPLES / "gerd.hrisk")), Results())
    remark = "k is the allowed eccentricity over the actual one"
    assert remark in all_text(dam) and remark not in all_text(document)


def test_the_appendix_can_be_left_out(head):
    text = all_text(word_report(*head, ReportScope(appendix=False)))
    assert "Appendix" not in text and text.count("\nStep by step\n") == 1


def test_the_contents_are_a_field_that_is_filled_in(document):
    body = document.element.body
    assert any(code.text.startswith(" TOC ") for code in body.xpath(".//w:instrText"))
    marks = {mark.values()[1]: written(mark.getparent()) for mark in body.xpath(".//w:bookmarkStart")}
    entries = body.xpath(".//w:hyperlink")
    assert len(entries) == len(paragraphs(document, "Heading 1") + paragraphs(document, "Heading 2"))
    for entry in entries:
        assert re.fullmatch(re.escape(marks[entry.anchor]) + r"\d+", written(entry))
    kinds = [mark.values()[0] for mark in body.xpath(".//w:fldChar")]
    assert kinds.count("begin") == kinds.count("separate") == kinds.count("end")


def test_pages_are_a4_with_large_enough_text_and_their_numbers(document):
    section = document.sections[0]
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (210, 297)
    assert min(document.styles[name].font.size.pt for name in ("Normal", "Step", "Caption", "Alert")) >= 11
    assert [code.text.strip() for code in section.footer._element.xpath(".//w:instrText")] == [
        "PAGE",
        "NUMPAGES",
    ]


def test_tables_and_figures_are_numbered_and_headers_repeat(document):
    for kind in ("Table", "Figure"):
        numbers = [int(text.split()[1]) for text in paragraphs(document, "Caption") if text.startswith(kind)]
        assert numbers == list(range(1, len(numbers) + 1))
        assert (
            len(document.element.body.xpath(f".//w:instrText[contains(., 'SEQ {kind}')]")) == len(numbers) > 1
        )
    for caption in document.element.body.xpath("w:p[contains(w:r/w:instrText, 'SEQ Table')]"):
        assert caption.getnext().xpath("w:tr[1]/w:trPr/w:tblHeader")


def test_steps_are_equations_with_their_numbers():
    document = word_report(review(sample("penstock")), Results())
    equations = [written(each) for each in document.element.body.xpath(".//m:oMath")]
    assert "k=R/F=260/183.34=1.42≥kn=1.25·1/1=1.25" in equations
    assert document.element.body.xpath(".//m:f") and document.element.body.xpath(".//m:sSub")


def test_every_citation_is_in_the_bibliography(document):
    main_part, _title, listed = all_text(document).rpartition("\nBibliography\n")
    assert (
        set(re.findall(r"\[(\d)\]", main_part))
        == set(re.findall(r"^\[(\d)\] ", listed, re.M))
        == {"1", "2", "3"}
    )
    assert "[2] DBN V.1.1-12:2014" in listed and "Dynamic factor (unconfirmed [2])" in main_part


def test_a_chart_carries_the_workbook_of_its_points():
    file = io.BytesIO()
    word_report(review(project_data(beam()))).save(file)
    with zipfile.ZipFile(file) as package:
        points = openpyxl.load_workbook(io.BytesIO(package.read("word/embeddings/chart2.xlsx"))).active
    # The deviations of F and R are 40 and 30.
    assert dict(list(points.values)[1:]) == pytest.approx({"F": 0.64, "R": 0.36}, abs=0.1)


@pytest.mark.parametrize("name", ["<w:p>&amp;</w:t>", "A_1 {PAGE} \\o", "=1+2", "x\x00\x0b\ufffe😀"])
def test_the_users_text_stays_text(name):
    modes = {name: {"resistance": "R", "load": "F"}}
    structure = beam(name, description=name, notes={"R": name}, units={"R": name}, modes=modes)
    block = dict.fromkeys(BLOCK, name)
    text = all_text(word_report(review({**project_data(structure, title_block=block), "name": name})))
    assert len(re.findall(re.escape(name) if name.isprintable() else "x +😀", text)) >= 20


def test_the_command_line_writes_it_in_ukrainian(tmp_path, capsys):
    path = tmp_path / "Звіт.DOCX"
    try:
        assert (
            main(
                [
                    "run",
                    str(SAMPLES / "tunnel.hrisk"),
                    "--trials",
                    "1000",
                    "--lang",
                    "uk",
                    "--report",
                    str(path),
                ]
            )
            == 0
        )
    finally:
        i18n.set_language("en")
    document = docx.Document(path)
    assert paragraphs(document, "Heading 1")[0] == "Висновок"
    assert "253,8" in all_text(document)
    assert document.styles.element.xpath(".//w:lang")[0].values()[0] == "uk-UA"


@pytest.mark.skipif(
    not (shutil.which("soffice") and shutil.which("pdftotext")), reason="LibreOffice is not installed"
)
def test_libreoffice_sets_a_head_on_about_ten_pages_where_the_contents_say(head, tmp_path):
    document = word_report(*head, ReportScope(appendix=False))
    document.save(tmp_path / "head.docx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    for command in (
        ["soffice", profile, "--headless", "--convert-to", "pdf", "head.docx"],
        ["pdftotext", "-layout", "head.pdf"],
    ):
        subprocess.run(command, check=True, capture_output=True, cwd=tmp_path, timeout=300)
    pages = (tmp_path / "head.txt").read_text("utf-8").split("\f")[:-1]
    assert 9 <= len(pages) <= 12
    assert f"Page 2 of {len(pages)}" in pages[1]
    assert "¿" not in "".join(pages)  # its mark for a formula that it cannot read
    contents = re.findall(r"^ *(\S.*?)\.{5,} *(\d+)$", pages[1], re.M)
    estimates = [int(re.search(r"\d+$", entry)[0]) for entry in paragraphs(document, "toc")]
    for (title, page), estimate in zip(contents, estimates, strict=True):
        assert abs(int(page) - estimate) <= 1, title  # Word shows the estimate until it renews the field
        assert re.search(rf"^\s*{re.escape(title)}$", pages[int(page) - 1], re.M), title
