"""WordprocessingML as text. A report has tens of thousands of runs, which python-docx would build too slowly."""

from __future__ import annotations

from typing import NamedTuple
from xml.sax.saxutils import escape

from core.reports.cell_text import Runs, writable
from core.reports.document import Tone

TAB = "<w:r><w:tab/></w:r>"
KEEP_NEXT = "<w:keepNext/>"
# The character style of each tone.
TONE_STYLES: dict[Tone | None, str] = {
    None: "",
    "good": "Holds",
    "bad": "Fails",
    "doubt": "ToConfirm",
    "quiet": "Quiet",
}


class Piece(NamedTuple):
    """A paragraph or a table row, with the room that it takes in points."""

    xml: str
    height: float
    keeps_next: bool = False


def text_runs(text: str | Runs, style: str = "", bold: bool = False) -> str:
    look = (f'<w:rStyle w:val="{style}"/>' if style else "") + ("<w:b/>" if bold else "")
    found = []
    for piece, low in [(text, False)] if isinstance(text, str) else text:
        properties = look + ('<w:vertAlign w:val="subscript"/>' if low else "")
        lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in writable(piece).split("\n"))
        found.append(f"<w:r>{properties and f'<w:rPr>{properties}</w:rPr>'}{'<w:br/>'.join(lines)}</w:r>")
    return "".join(found)


def paragraph(content: str, style: str = "Normal", properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def field(code: str, shown: str | int) -> str:
    *start, end = (f"<w:r>{mark}</w:r>" for mark in _field_marks(code))
    return "".join(start) + text_runs(str(shown)) + end


def field_for_word_alone(code: str) -> tuple[str, str]:
    """What starts a field and what ends it. LibreOffice passes over both, and keeps what stands between."""
    choice = '<w:r><mc:AlternateContent><mc:Choice Requires="w15">{}</mc:Choice><mc:Fallback/></mc:AlternateContent></w:r>'
    *start, end = map(choice.format, _field_marks(code))
    return "".join(start), end


def _field_marks(code: str) -> tuple[str, ...]:
    begin, separate, end = (f'<w:fldChar w:fldCharType="{kind}"/>' for kind in ("begin", "separate", "end"))
    return begin, f'<w:instrText xml:space="preserve"> {escape(code)} </w:instrText>', separate, end
