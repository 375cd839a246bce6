"""Reading a workbook as a person does, by its labels, and changing its cells."""

import io
import re
import zipfile
from itertools import takewhile

import openpyxl

FINGERPRINT = "0123456789abcdef" * 4
SPOILT = -777
_PRINT_TITLES = r'<definedName name="_xlnm.Print_Titles".*?</definedName>'
_FONT_CHANGE = re.compile(rb"</t></r><r><rPr>.*?</rPr><t\b[^>]*>|<rPr>.*?</rPr>")
_SHEETS = {
    "": "Common",
    "history": "Before",
    "ex_ante": "Ex ante",
    "investment": "Cash flow",
    "plant_life": "Plant life",
}
_SECTIONS = {
    "": ("Common to all sheets", "Waste history"),
    "account": ("Account of all periods",),
    "history": ("Before the project",),
    "investment": ("Investment analysis",),
}


def values(data: bytes):
    return openpyxl.load_workbook(_with_plain_texts(data), data_only=True)


def formulas(data: bytes):
    return openpyxl.load_workbook(_with_plain_texts(data))


def _with_plain_texts(data: bytes) -> io.BytesIO:
    """openpyxl drops the fonts of subscripts, but takes most of its time to read them first."""
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(name, _FONT_CHANGE.sub(b"", source.read(name)))
    return output


def cells(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]


def row_of(sheet, label) -> list:
    """The values after the first row's label that reads so."""
    return next(list(row[1:]) for row in sheet.iter_rows(values_only=True) if row[0] == label)


def blocks_under(rows, head: str) -> list[list[tuple]]:
    """For each row that begins so, the first two numbers of the rows below it."""
    starts = [n for n, row in enumerate(rows) if str(row[0]).startswith(head)]
    return [[row[1:3] for row in takewhile(lambda row: row[1] is not None, rows[n + 1 :])] for n in starts]


def input_cell(book, path: str):
    (cell,) = [row[4] for row in book["Inputs"].iter_rows() if row[8].value == path]
    return cell


class Figures:
    """The one cell of each figure, found by sheet or section, label, symbol and year."""

    def __init__(self, book):
        self.book, self.inputs, self.computed = book, {}, {}
        for row in book["Inputs"].iter_rows(min_row=4):
            label, qualifier, year, symbol, value = (cell.value for cell in row[:5])
            if value is None:
                section = label
            else:
                self.inputs.setdefault((label, qualifier or "", year, symbol), []).append((section, row[4]))
        for sheet in book:
            if sheet["A3"].value == "Figure":
                years = [None if cell.value == "All years" else cell.value for cell in sheet[3][4:]]
                for row in sheet.iter_rows(min_row=4):
                    title = row[0].value.removesuffix("†")
                    for year, cell in zip(years, row[4:], strict=True):
                        if cell.value is not None:
                            self.computed.setdefault((sheet.title, title, row[1].value, year), []).append(
                                cell
                            )

    def __getitem__(self, figure):
        sheet = _SHEETS.get(figure.scope, re.sub("[-_]", " ", figure.scope).capitalize())
        symbol = figure.symbol.replace("_", "", 1)
        if is_input(figure):
            starts = _SECTIONS.get(figure.scope, (sheet.replace("Period", "Monitoring period"),))
            listed = self.inputs[figure.label, figure.qualifier, figure.year, symbol]
            (cell,) = [cell for section, cell in listed if section.partition(":")[0] in starts]
        else:
            (cell,) = self.computed[sheet, figure.title, symbol, figure.year]
        return cell


def is_input(figure) -> bool:
    return figure.formula is None and not re.match("logged_(methane|destroyed|lost)", figure.key)


def spoilt(data: bytes, edits=()) -> bytes:
    """With a wrong value cached for every formula, and a new number in each of the `(cell, number)` edits."""
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output, "w") as target:
        parts = {name: source.read(name).decode() for name in source.namelist()}
        # LibreOffice spends half its time on a workbook in setting up the titles that are repeated in print.
        parts["xl/workbook.xml"] = re.sub(_PRINT_TITLES, "", parts["xl/workbook.xml"])
        for cell, number in edits:
            name = f"xl/worksheets/sheet{cell.parent.parent.index(cell.parent) + 1}.xml"
            parts[name], count = re.subn(
                rf'(<c r="{cell.coordinate}"[^>]*><v>)[^<]*', rf"\g<1>{number}", parts[name]
            )
            assert count == 1, f"{cell} holds no plain number"
        for name, xml in parts.items():
            target.writestr(name, re.sub(r"</f><v>[^<]*", f"</f><v>{SPOILT}", xml))
    return output.getvalue()
