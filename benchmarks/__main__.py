"""Measure speed against the targets. The exit status is 1 if any is missed or could not be measured."""

import argparse
import sys

from benchmarks import clients, forecast, journeys, logs, pages, spreadsheet
from benchmarks.measuring import MissingProgramError, machine

ROWS = {
    "decay": forecast.decay,
    "ex-ante": forecast.ex_ante,
    "draws": forecast.draws,
    "spreadsheet": spreadsheet.spreadsheet,
    "pages": pages.pages,
    "journeys": journeys.journeys,
    "pdf": forecast.pdf,
    "command": forecast.command,
    "logs": logs.logs,
    "clients": clients.clients,
}


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="row", help=f"any of {', '.join(ROWS)}; default: all")
    parser.add_argument("--repeats", type=int, default=5, help="scales how often each work is timed")
    options = parser.parse_args(argv)
    if unknown := [name for name in options.rows if name not in ROWS]:
        parser.error(f"No row is called {unknown[0]!r}. Choose from {', '.join(ROWS)}.")
    if options.repeats < 1:
        parser.error("--repeats should be 1 or more.")
    print(machine())
    all_hold = True
    for name in options.rows or ROWS:
        print(name, flush=True)
        try:
            measurements = ROWS[name](options.repeats)
        except MissingProgramError as error:
            print(f"  NOT MEASURED: {error}")
            all_hold = False
        else:
            print(*measurements, sep="\n")
            all_hold &= all(measurement.holds for measurement in measurements)
    return int(not all_hold)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
