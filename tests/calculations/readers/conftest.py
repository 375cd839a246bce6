import io
import zipfile

import openpyxl
import pytest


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
