"""A landfill's waste history, from the table that its operator keeps."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.errors import InputError
from calculations.readers.doubts import Doubt
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.from_bytes import read_grid
from calculations.readers.grid.periods import TablePeriod
from calculations.readers.waste import deposits as depositing
from calculations.readers.waste import odd_figures
from calculations.readers.waste.columns import TypeNames, WasteColumn, WasteColumns, choose_columns, name_of
from calculations.readers.waste.deposits import Deposit
from calculations.readers.waste.layout import Line, WasteLayout, find_layout, has_tonnages
from calculations.readers.waste.lines import PeriodLine, SortedLines, sort_lines
from calculations.readers.waste.long_tables import with_types
from calculations.readers.waste.mass_units import UNITS, YEAR_TO_DATE, measure_in
from calculations.readers.waste.remarks import Remarks
from calculations.readers.waste.reshaping import reshaped
from calculations.readers.waste.spans import Span
from calculations.readers.waste.sums import check_total_column, check_total_lines
from calculations.readers.waste.tonnages import TonnageReader
from calculations.readers.waste.unread_words import doubt_rates, doubt_words
from calculations.readers.waste.vocabulary import EXPECTED_WORDS, STATISTIC, unknown_words
from calculations.schema.tables import TableOptions
from calculations.schema.waste_file import WasteFile, WasteReading
from calculations.words import listed, quoted


@dataclass(frozen=True)
class WasteTable:
    waste_t: dict[str, float | dict[str, float]]
    """Each period, "2001" or "2001-03", in order, with its total in tonnes or its tonnes by waste type."""
    sentence: str
    """Which column was read, in which unit, for what span and with what total."""
    notes: list[str]
    """What was skipped or converted."""
    doubts: list[Doubt]
    is_as_written: bool
    """Whether each figure is simply the tonnes of the year or month beside it."""

    @property
    def total_t(self) -> float:
        return sum(sum(row.values()) if isinstance(row, dict) else row for row in self.waste_t.values())

    @property
    def reading(self) -> WasteReading:
        return WasteReading.of(self.waste_t, self.sentence, self.notes, list(map(str, self.doubts)))


def read_waste_table(name: str, data: bytes, options: TableOptions, waste_types: Sequence[str]) -> WasteTable:
    """Read a table's file, or pasted text. Raises InputError, naming the row and column."""
    stated = options if isinstance(options, WasteFile) else WasteFile.parse(options.as_json())
    for own, waste_type in (stated.types or {}).items():
        if waste_type not in waste_types:
            raise InputError(f"{name}: {quoted(own)} is to be {quoted(waste_type)}, which is no waste type.")
    return _Reading(_layout_of(name, data, stated), stated, TypeNames(waste_types, stated)).table()


def waste_headings(name: str, data: bytes, options: WasteFile) -> list[str]:
    """The names by which the table's columns can be picked."""
    return _layout_of(
        name, data, options.model_copy(update={"period_column": None, "month_column": None})
    ).names


def _layout_of(name: str, data: bytes, options: WasteFile) -> WasteLayout:
    def is_candidate(sheet: Grid) -> bool:
        try:
            return has_tonnages(find_layout(reshaped(sheet, options), options))
        except InputError:
            return False

    grid = read_grid(name, data, options, is_candidate=is_candidate, expected_words=EXPECTED_WORDS)
    return find_layout(reshaped(grid, options), options)


class _Reading:
    def __init__(self, layout: WasteLayout, options: WasteFile, types: TypeNames) -> None:
        grid = layout.grid
        self.layout, self.options, self.types = layout, options, types
        self.remarks = remarks = Remarks(grid, list(grid.notes), list(map(Doubt, grid.doubts)))
        self.lines = lines = sort_lines(
            layout, options, lambda line: any(types.of(cell.text) for cell in line), remarks
        )
        self.titles = [*layout.captions, *([] if layout.turned else lines.texts)]
        _note_skipped(layout, lines, self.titles, remarks)
        body = [line.cells for line in lines.periods]
        self.columns = columns = choose_columns(layout, body, types, options, remarks)
        figures = body + [line.cells for line in lines.totals]
        numbers: dict[tuple[str, float | None], GridCell] = {}
        for cell in (line[column.position] for line in figures for column in columns.numeric):
            numbers.setdefault((cell.text, cell.stored_number), cell)
        texts = [cell for line in (*layout.captions, *lines.texts) for cell in line if cell.text]
        self.labels = _labels(layout, columns, body)
        texts += self.labels
        decimal = grid.decimal_mark(numbers.values(), options.decimal)
        self.reader = TonnageReader(layout, columns, texts, decimal, options, remarks)

    def table(self) -> WasteTable:
        layout, options, remarks = self.layout, self.options, self.remarks
        deposits = self._deposits()
        if not (self.lines.days or options.add_up):
            depositing.refuse_overlaps(deposits, remarks)
        else:
            depositing.doubt_nested(deposits, remarks)
        is_running = self._is_running(deposits)
        if is_running or (options.opening_year and len({deposit.span for deposit in deposits}) == 1):
            heading = self.columns.tonnages[0].heading.text
            deposits = depositing.rises(deposits, quoted(heading) if heading else "this", options, remarks)
        elif options.running_total is None:
            odd_figures.doubt_steady_rise(deposits, self.columns.tonnages[0].words, remarks)
        if not (is_running or self.reader.rates):
            check_total_lines(layout, self.columns, self.lines, self.reader, remarks)
        if self.lines.days and layout.has_tickets:
            odd_figures.refuse_heavy_loads(deposits, options, remarks)
        if self.lines.days and any(conversion.rate == "day" for conversion in self.reader.conversions):
            odd_figures.doubt_sampled_days(self.lines.days, deposits[0], remarks)
        odd_figures.doubt_size(deposits, options, remarks)
        remarks.unit = next(
            (key for key, unit in UNITS.items() if unit == self.reader.conversions[0].unit), "t"
        )
        is_rate_read = bool(self.lines.days or self.reader.rates)
        doubt_words(layout, self.columns, self.lines, self.titles, options, remarks)
        if not (is_rate_read or options.rate):
            doubt_rates(
                self._captions, (self.columns.tonnages[0].part or self.lines.periods[0].span).months, remarks
            )

        spread = [
            span for span in dict.fromkeys(deposit.span for deposit in deposits) if len(span.periods) > 1
        ]
        if spread:
            remarks.note(f"Waste for a longer span, such as {spread[0]}, was spread evenly over it.")
        history = depositing.by_period(deposits)
        _note_gaps(set(history), remarks)
        is_converted = any(set(conversion.factors) != {1} for conversion in self.reader.conversions)
        is_as_written = not (
            is_running or spread or is_converted or is_rate_read or self.columns.type_position is not None
        )
        waste_t = {str(period): tonnes for period, tonnes in history.items()}
        return WasteTable(
            waste_t,
            self._sentence(deposits, list(history), is_running),
            remarks.notes,
            remarks.doubts,
            is_as_written,
        )

    @property
    def _captions(self) -> list[GridCell]:
        # "Day" or "Year to date" over a column of periods speaks of the periods.
        labels = self.labels if self.layout.turned else self.labels[:-1]
        # A site may be called Running Creek.
        labels = [cell for cell in labels if not unknown_words(cell.text, STATISTIC)]
        return [*(cell for line in self.titles for cell in line), *labels]

    def _deposits(self) -> list[Deposit]:
        columns, named = self.columns, []
        for line in self.lines.periods:
            for column in columns.tonnages:
                span = self._span(line, column)
                tonnes = self.reader.tonnes(line.cells, column, span, is_day=bool(self.lines.days))
                series = str(column.position) if column.waste_type else ""
                cells = line.cells[self.layout.period_index], line.cells[column.position]
                deposit = Deposit(span, tonnes, *cells, column.waste_type or "", series)
                named.append((deposit, line.cells[columns.type_position or 0]))
            check_total_column(self.layout, columns, line, self.reader)
        if columns.type_position is None:
            return [deposit for deposit, _ in named]
        return with_types(named, self.types, self.remarks)

    def _span(self, line: PeriodLine, column: WasteColumn) -> Span:
        if not column.part:
            return line.span
        if line.span.months != 12:
            raise self.layout.grid.refusal(column.heading, f"months are given both here and in {line.span}.")
        return column.part.of(line.span)

    def _is_running(self, deposits: list[Deposit]) -> bool:
        if self.options.running_total is not None:
            return self.options.running_total
        running = [column for column in self.columns.tonnages if column.measure.is_running]
        if running and len(running) < len(self.columns.tonnages):
            message = f"{quoted(running[0].heading.text)} is a running total, but other columns are not."
            raise self.remarks.question(running[0].heading, message, "running_total", odd_figures.YES_OR_NO)
        if running:
            # The year to date of a whole year is that year's own waste.
            is_by_year = all(deposit.span.months == 12 for deposit in deposits)
            return not (is_by_year and YEAR_TO_DATE.search(running[0].words))
        title = next((cell for cell in self._captions if measure_in(cell.text).is_running), None)
        if title is None or any(column.measure.is_running for column in self.columns.numeric):
            return False
        # A title may speak of a total that is not in the table, so the figures must bear it out.
        is_running = depositing.only_rises(deposits)
        verdict = (
            "and the figures were read as one"
            if is_running
            else "but the figures fall, so each was read as its period's own"
        )
        message = f"{quoted(title.text)} speaks of a running total, {verdict}."
        self.remarks.doubt(title, message, "running_total", odd_figures.YES_OR_NO)
        return is_running

    def _sentence(self, deposits: list[Deposit], periods: list[TablePeriod], is_running: bool) -> str:
        layout, columns = self.layout, self.columns
        what = listed([name_of(layout, column) for column in columns.tonnages], 4)
        if columns.tare:
            what += f" less {name_of(layout, columns.tare)}"
        units = " or ".join(dict.fromkeys(map(str, self.reader.conversions)))
        how = " ".join([f"a running total of {units}" if is_running else units, *self.reader.rates])
        if columns.type_position is not None:
            how += ", by waste type"
        if self.lines.days:
            how += f", adding up {len(self.lines.days):,} rows by month"
        span = f"{periods[0]} to {periods[-1]}" if periods[1:] else str(periods[0])
        total = sum(deposit.tonnes for deposit in deposits)
        return f"{layout.grid.source}: read {what} as {how}, for {span}: {total:,.0f} t in all."


def _labels(layout: WasteLayout, columns: WasteColumns, body: list[Line]) -> list[GridCell]:
    """Cells that speak for every figure, as a title does: the periods' heading, and what the row filter kept."""
    filtered = [] if layout.turned else layout.grid.filtered_columns
    kept = [body[0][column.position] for column in columns.ignored if column.heading.column in filtered]
    return [*kept, layout.headings[layout.period_index]]


def _note_skipped(layout: WasteLayout, lines: SortedLines, titles: list[Line], remarks: Remarks) -> None:
    texts = [
        f"row {row[0].row} ({quoted(' '.join(cell.text for cell in row if cell.text))})" for row in titles
    ]
    if texts:
        remarks.note(f"Skipped {listed(texts)}.")
    for line in lines.texts if layout.turned else []:
        remarks.note(f"Ignored {layout.line_name(line)}: it is no year or month.")


def _note_gaps(periods: set[TablePeriod], remarks: Remarks) -> None:
    first, last = min(periods), max(periods)
    years = {period.year for period in periods}
    gaps = []
    for year in range(first.year, last.year + 1):
        if year not in years:
            gaps.append(str(year))
        elif TablePeriod(year) not in periods:
            months = (TablePeriod(year, month) for month in range(1, 13))
            gaps += [str(month) for month in months if first < month < last and month not in periods]
    if gaps:
        remarks.note(f"The table has nothing for {listed(gaps)}.")
