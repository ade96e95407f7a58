"""Workbooks written byte by byte, as no spreadsheet library would write them."""

import io
import struct
import zipfile

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def _relations(*targets, kind="worksheet"):
    each = (
        f'<Relationship Id="r{at}" Type="{_RELATIONS}/{kind}" Target="{to}"/>'
        for at, to in enumerate(targets)
    )
    return f"<Relationships>{''.join(each)}</Relationships>"


def xlsx_rows(rows):
    def cell(value):
        return (
            f'<c t="inlineStr"><is><t>{value}</t></is></c>'
            if isinstance(value, str)
            else f"<c><v>{value}</v></c>"
        )

    return "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)


def xlsx(*sheets, strings=""):
    """Each sheet is the XML of its rows."""
    names = [f"worksheets/sheet{at}.xml" for at in range(len(sheets))]
    listed = "".join(f'<sheet name="s{at}" sheetId="{at + 1}" r:id="r{at}"/>' for at in range(len(sheets)))
    return zipped(
        {
            "_rels/.rels": _relations("xl/workbook.xml", kind="officeDocument"),
            "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><sheets>{listed}</sheets></workbook>',
            "xl/_rels/workbook.xml.rels": _relations(*names),
            "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
            **{
                f"xl/{name}": f'<worksheet xmlns="{_MAIN}"><sheetData>{rows}</sheetData></worksheet>'
                for name, rows in zip(names, sheets, strict=True)
            },
        }
    )


def ods_row(values, columns=1, rows=1):
    def cell(value):
        start = f'<table:table-cell table:number-columns-repeated="{columns}"'
        if isinstance(value, str):
            return (
                f'{start} office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
                if value
                else f"{start}/>"
            )
        return f'{start} office:value-type="float" office:value="{value}"/>'

    return (
        f'<table:table-row table:number-rows-repeated="{rows}">{"".join(map(cell, values))}</table:table-row>'
    )


def ods(*sheets):
    tables = "".join(
        f'<table:table table:name="s{at}">{rows}</table:table>' for at, rows in enumerate(sheets)
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content><office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>",
        }
    )


def xlsb(rows, far=None):
    """`far` is the row and column of one more number."""

    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(place, value):
        start = struct.pack("<II", place, 0)
        return (
            record(6, start + text(value))
            if isinstance(value, str)
            else record(5, start + struct.pack("<d", value))
        )

    placed = [(at, enumerate(row)) for at, row in enumerate(rows)] + (
        [(far[0], [(far[1], 1)])] if far else []
    )
    cells = b"".join(
        record(0, struct.pack("<I13x", at)) + b"".join(cell(*each) for each in row) for at, row in placed
    )
    sheet = record(156, struct.pack("<II", 0, 1) + text("r0") + text("s0"))
    return zipped(
        {
            "_rels/.rels": _relations("xl/workbook.bin", kind="officeDocument"),
            "xl/workbook.bin": record(131)
            + record(143)
            + sheet
            + record(144)
            + record(157, bytes(26))
            + record(132),
            "xl/_rels/workbook.bin.rels": _relations("worksheets/sheet0.bin"),
            "xl/worksheets/sheet0.bin": record(129)
            + record(148, struct.pack("<4I", 0, len(rows), 0, 1))
            + record(145)
            + cells
            + record(146)
            + record(130),
        }
    )
