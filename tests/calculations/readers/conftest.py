import io
import zipfile
from datetime import datetime, time
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt


@pytest.fixture(scope="session")
def xlsx():
    """Builds a workbook from keyword arguments of sheet name to rows."""

    def build(hidden=(), **sheets):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            sheet.sheet_state = "hidden" if title in hidden else "visible"
            for row in rows:
                sheet.append(row)
        saved = io.BytesIO()
        workbook.save(saved)
        return saved.getvalue()

    return build


@pytest.fixture(scope="session")
def xls():
    def build(hidden=(), **sheets):
        workbook = xlwt.Workbook()
        styles = {
            datetime: xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm"),
            time: xlwt.easyxf(num_format_str="hh:mm"),
        }
        for title, rows in sheets.items():
            sheet = workbook.add_sheet(title)
            sheet.visibility = int(title in hidden)
            for row, values in enumerate(rows):
                for column, value in enumerate(values):
                    sheet.write(row, column, value, styles.get(type(value), xlwt.Style.default_style))
        workbook.save(saved := io.BytesIO())
        return saved.getvalue()

    return build


@pytest.fixture(scope="session")
def ods():
    """A row may also be given as its XML."""

    def cell(value):
        if value is None or isinstance(value, str):
            return f"<table:table-cell><text:p>{escape(value or '')}</text:p></table:table-cell>"
        kind, stored = {
            bool: lambda: ("boolean", f'boolean-value="{str(value).lower()}"'),
            datetime: lambda: ("date", f'date-value="{value.isoformat()}"'),
            time: lambda: ("time", f'time-value="{value:PT%HH%MM%SS}"'),
        }.get(type(value), lambda: ("float", f'value="{value}"'))()
        return f'<table:table-cell office:value-type="{kind}" office:{stored}/>'

    def row(values):
        return (
            values
            if isinstance(values, str)
            else f"<table:table-row>{''.join(map(cell, values))}</table:table-row>"
        )

    def build(hidden=(), **sheets):
        spaces = " ".join(
            f'xmlns:{part}="urn:oasis:names:tc:opendocument:xmlns:{part}:1.0"'
            for part in ("office", "table", "text", "style")
        )
        tables = "".join(
            f'<table:table table:name="{title}" table:style-name="{title in hidden}">{"".join(map(row, rows))}'
            "</table:table>"
            for title, rows in sheets.items()
        )
        saved = io.BytesIO()
        with zipfile.ZipFile(saved, "w") as archive:
            archive.writestr(zipfile.ZipInfo("mimetype"), "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr(
                zipfile.ZipInfo("content.xml"),
                f'<office:document-content {spaces}><style:style style:name="True">'
                '<style:table-properties table:display="false"/></style:style>'
                f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
                "</office:document-content>",
            )
        return saved.getvalue()

    return build


@pytest.fixture(scope="session")
def repack():
    """Rewrites one member of a ZIP file, or adds it."""

    def rewrite(data, member, change):
        with zipfile.ZipFile(io.BytesIO(data)) as source:
            members = {name: source.read(name) for name in source.namelist()}
        members[member] = change(members.get(member, b""))
        saved = io.BytesIO()
        with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
            for name, content in members.items():
                target.writestr(name, content)
        return saved.getvalue()

    return rewrite
