"""That the benchmarks measure the right work. No time is asserted."""

import shutil

import pytest

from benchmarks import __main__ as command
from benchmarks import forecast, simulated_site, spreadsheet
from benchmarks.measuring import Measurement
from tests.builders import run


@pytest.mark.parametrize(
    ("measured", "status", "verdict"),
    [
        (Measurement("Work", 9.0, "s", 10), 0, "at most 10 holds"),
        (Measurement("Work", 11.0, "s", 10), 1, "at most 10 MISSED"),
        (Measurement("Work", 9.0, "×", 10, is_floor=True), 1, "at least 10 MISSED"),
    ],
)
def test_a_missed_target_is_printed_and_fails_the_command(monkeypatch, capsys, measured, status, verdict):
    monkeypatch.setitem(command.ROWS, "decay", lambda repeats: [measured])
    assert command.main(["decay"]) == status
    assert " ".join(capsys.readouterr().out.split()).endswith(verdict)


def test_the_large_landfill_has_40_years_of_6_types():
    deposits = run(forecast.large_landfill()).trace.deposits
    assert [len(deposit.steps) for deposit in deposits.values()] == [40] * 6


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed.")
def test_the_workbook_gives_the_engines_methane(tmp_path):
    log = tmp_path / "minutes.csv"
    simulated_site.write_log(log, 1, spreadsheet.HEADERS)
    header, *rows = log.read_text().splitlines()
    faulty = [n for n, row in enumerate(rows) if n % 5 == 0 and (",," in row or "999.900" in row)]
    log.write_text("\n".join([header, *(rows[n] for n in sorted({*range(3000), *faulty}))]))
    spreadsheet.write_workbook(log)
    tonnes = spreadsheet.engine_methane_t(log)
    assert tonnes > 5
    assert spreadsheet.recalculate(tmp_path).methane_t == pytest.approx(tonnes, rel=1e-9)
