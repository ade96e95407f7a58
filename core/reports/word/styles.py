"""The page, the styles, and the header and footer. An office restyles a report by changing these styles in Word."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from core import i18n
from core.i18n import _
from core.reports.measuring import BOLD, wrap
from core.reports.palette import AMBER, AMBER_INK, GREEN, GREY, NAVY, RED
from core.reports.word import markup

FONT = "Times New Roman"
NARROWER = 0.9  # than Arial, in which text is measured
LEADING = 1.15
# In millimetres. The left margin leaves room for binding.
_PAGE, _LEFT, _RIGHT, _TOP, _BOTTOM = (210, 297), 22, 12, 20, 18
TEXT_WIDTH = Mm(_PAGE[0] - _LEFT - _RIGHT).pt
TEXT_HEIGHT = Mm(_PAGE[1] - _TOP - _BOTTOM).pt
_LANGUAGES = {"en": "en-GB", "uk": "uk-UA"}


class Style(NamedTuple):
    """Sizes and spaces are in points."""

    name: str
    size: float = 11
    before: float = 0
    after: float = 0
    bold: bool = False
    colour: str = "000000"
    centred: bool = False
    keeps_next: bool = False
    indent: float = 0
    hanging: float = 0
    fill: str = ""

    def height(self, text: str, width: float = TEXT_WIDTH) -> float:
        letter = self.size * NARROWER * (BOLD if self.bold else 1)
        return (
            len(wrap(text, (width - self.indent) / letter)) * LEADING * self.size + self.before + self.after
        )


# By the ids that Word gives them.
STYLES = {
    "Normal": Style("Normal", after=5),
    "Title": Style("Title", 22, 10, 10, True, NAVY, True),
    "Subtitle": Style("Subtitle", 14, 0, 8, centred=True),
    "Heading1": Style("Heading 1", 15, 14, 6, True, NAVY, keeps_next=True),
    "Heading2": Style("Heading 2", 13, 10, 4, True, NAVY, keeps_next=True),
    "Heading3": Style("Heading 3", 11, 8, 3, True, NAVY, keeps_next=True),
    "TOCHeading": Style("TOC Heading", 15, 0, 6, True, NAVY, keeps_next=True),
    "TOC1": Style("toc 1", before=2),
    "TOC2": Style("toc 2", indent=14),
    "Caption": Style("Caption", 11, 7, 3),
    "Figure": Style("Figure", before=5, centred=True, keeps_next=True),
    "Alert": Style("Alert", after=5, fill=AMBER),
    "Note": Style("Note", 10, 2, 4, colour=GREY),
    "Step": Style("Step", after=3, indent=20, hanging=20),
    "Equation": Style("Equation", after=3, indent=20),
    "TitleBlock": Style("Title Block", 12, 9),
    "TableText": Style("Table Text", 10),
    "TableTextSmall": Style("Table Text Small", 9),
    "Header": Style("Header", 9, colour=GREY),
    "Footer": Style("Footer", 9, colour=GREY),
}
# Each differs in more than colour, for printing in black and white: colour, bold, italic.
_TONES = {
    "Holds": (GREEN, False, False),
    "Fails": (RED, True, False),
    "To Confirm": (AMBER_INK, False, True),
    "Quiet": (GREY, False, False),
}


def set_up(document: Any, running_title: str, pages: int) -> None:
    for style_id, style in STYLES.items():
        _paragraph_style(document, style_id, style)
    for name, (colour, bold, italic) in _TONES.items():
        font = document.styles.add_style(name, WD_STYLE_TYPE.CHARACTER).font
        font.color.rgb, font.bold, font.italic = RGBColor.from_string(colour), bold or None, italic or None
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), _LANGUAGES[i18n.language()])

    section = document.sections[0]
    section.page_width, section.page_height = map(Mm, _PAGE)
    section.left_margin, section.right_margin = Mm(_LEFT), Mm(_RIGHT)
    section.top_margin, section.bottom_margin = Mm(_TOP), Mm(_BOTTOM)
    section.header_distance = section.footer_distance = Mm(10)
    section.different_first_page_header_footer = True
    section.header.paragraphs[0].text = running_title
    fields = {"{page}": markup.field("PAGE", 2), "{pages}": markup.field("NUMPAGES", pages)}
    numbering = re.split(r"(\{\w+\})", _("Page {page} of {pages}", page="{page}", pages="{pages}"))
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    runs = "".join(fields.get(piece) or markup.text_runs(piece) for piece in numbering if piece)
    footer._p.extend(parse_xml(f"<w:p {nsdecls('w')}>{runs}</w:p>"))


def _paragraph_style(document: Any, style_id: str, wanted: Style) -> None:
    styles = document.styles
    if wanted.name in styles:
        style = styles[wanted.name]
        for inherited in style.element.xpath("w:rPr | w:pPr/*[not(self::w:outlineLvl)]"):
            inherited.getparent().remove(inherited)
    else:
        style = styles.add_style(wanted.name, WD_STYLE_TYPE.PARAGRAPH, builtin=style_id.startswith("TOC"))
        style.style_id, style.base_style = style_id, styles["Normal"]
    font, spacing = style.font, style.paragraph_format
    if wanted.fill:
        style.element.get_or_add_pPr().append(
            parse_xml(f'<w:shd {nsdecls("w")} w:val="clear" w:color="auto" w:fill="{wanted.fill}"/>')
        )
    font.name, font.size, font.bold = FONT, Pt(wanted.size), wanted.bold
    font.color.rgb = RGBColor.from_string(wanted.colour)
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(wanted.before), Pt(wanted.after), 1
    spacing.left_indent, spacing.first_line_indent = Pt(wanted.indent), Pt(-wanted.hanging)
    spacing.keep_with_next, spacing.widow_control = wanted.keeps_next, True
    spacing.alignment = WD_ALIGN_PARAGRAPH.CENTER if wanted.centred else WD_ALIGN_PARAGRAPH.LEFT
    if style_id in ("TOC1", "TOC2"):
        spacing.tab_stops.add_tab_stop(Pt(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
