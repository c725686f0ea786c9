"""Days as the tables name them: by number, by date or by weekday."""

from functools import cache

from ganttry.engine.tables import CellType, Reader, Record

from .period import Period, weekdays


class Days:
    """For a reader that has read Settings."""

    def __init__(self, reader: Reader, period: Period) -> None:
        self._reader, self._period = reader, period
        self.parse = cache(self._parse)

    def one(self, record: Record, column: str = "day") -> int | None:
        return record.attempt(column, self.parse, record[column]) if record[column] else None

    def listed(self, record: Record) -> dict[int, bool]:
        """The roster's days that a row names, each with whether it is named by itself."""
        period = self._period
        days: dict[int, bool] = {}
        for text in record.get("day", ()):
            if named := weekdays(text):
                days = {d: False for d in range(period.days) if period.weekday(d) in named} | days
            elif (day := record.attempt("day", self.parse, text)) is None:
                continue
            elif 0 <= day < period.days:
                days[day] = True
            else:
                span = f"{period.cell(0)} to {period.cell(period.days - 1)}"
                cause = f'"{text}" is not in the roster, which runs from {span}. It is left out.'
                record.complain("day", cause, warning=True)
        return days

    def _parse(self, text: str) -> int:
        if self._period.first is None and text.startswith(("-", "−")):
            return -int(self._reader.parse(CellType.WHOLE, text[1:].strip() or text))
        time: int = self._reader.parse(CellType.TIME, text)
        first = self._period.first
        return (self._reader.clock.moment(time).date() - first).days if first else time
