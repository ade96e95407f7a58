"""Several records in one long table, which shows in dates that come again."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import combinations, pairwise
from statistics import median

from core.observations.dates import plain_year, read_dates
from core.observations.tables.cells import Cell, as_texts, folded, number_in, row_text, shown, whole_number
from core.observations.tables.columns import TIME_ROLES, DataColumn, with_role
from core.observations.tables.grid import CellGrid
from core.observations.tables.remarks import names_statistic

_LEAST_ROWS = 5  # of a station, on average
_LONG = 20_000  # rows
_MOST_STATIONS = 1000


def find_stations(columns: Sequence[DataColumn], grid: CellGrid) -> list[str]:
    """The station of each row, or nothing if all the rows are one record."""
    dated = with_role(columns, "date", "year")
    if dated is None or len(dated.cells) < 2 * _LEAST_ROWS:
        return []
    if len(dated.cells) > _LONG and not with_role(columns, "station") and not _some_repeat(columns):
        return []
    parts = [column.cells for column in columns if column.role in TIME_ROLES]
    times: Sequence[Hashable] = parts[0] if len(parts) == 1 else list(zip(*parts, strict=True))
    if "" in dated.cells:  # rows with no date repeat nothing
        times = [
            time if cell else (at,) for at, (time, cell) in enumerate(zip(times, dated.cells, strict=True))
        ]
    named = [filled_down(column.cells) for column in columns if column.role == "station"]
    named = [cells for cells in named if len(set(cells)) > 1][:1]
    repeated = len(set(times)) < 0.9 * len(times)
    years = _years(dated)
    if named and not repeated:
        return _labels(named)
    # Peaks of two rivers seldom share a date, but they share the years.
    keys = times if repeated else [year or -at for at, year in enumerate(years)]
    if len(set(keys)) > 0.8 * len(keys) and not repeated:
        return []
    candidates = _candidates(columns, len(set(keys)))
    for size in range(0 if named else 1, 3):
        for more in combinations(candidates, size):
            if len(set(zip(keys, *named, *more, strict=True))) > 0.98 * len(keys):
                labels = _labels([*named, *more])
                if len(set(labels)) <= len(labels) / _LEAST_ROWS:
                    return labels
    return _labels(named) if named else _sections(keys, years, columns, grid) or _in_turn(keys, columns)


def _some_repeat(columns: Sequence[DataColumn]) -> bool:
    """A quick look at a long table: whether any of a sample of its times comes twice."""
    parts = [column.cells for column in columns if column.role in TIME_ROLES]
    sample = set(zip(*(cells[:: len(cells) // 200] for cells in parts), strict=True))
    return sum(map(sample.__contains__, zip(*parts, strict=True))) > 1.05 * len(sample)


def filled_down(cells: Sequence[Cell]) -> list[Cell]:
    """A name or a year that is written once, or in a merged cell, holds for the rows under it."""
    last: Cell = ""
    return [last := (cell if cell != "" else last) for cell in cells]


def _years(dated: DataColumn) -> list[int]:
    if dated.role == "date":
        return read_dates(as_texts(dated.cells)).year.tolist()
    known = {cell: plain_year(shown(cell)) or 0 for cell in set(dated.cells)}
    return [known[cell] for cell in dated.cells]


def _labels(columns: Sequence[Sequence[Cell]]) -> list[str]:
    rows = list(zip(*columns, strict=True))
    spellings: dict[str, str] = {}  # the first of each name stands for all
    names = {cells: " ".join(map(shown, cells)).strip() or "–" for cells in dict.fromkeys(rows)}
    known = {cells: spellings.setdefault(folded(name).rstrip("."), name) for cells, name in names.items()}
    return [known[cells] for cells in rows]


def _candidates(columns: Sequence[DataColumn], times: int) -> list[list[Cell]]:
    """Columns of a few names, or of a few whole numbers that each come at most of the times."""
    found = []
    several = sum(column.role == "value" for column in columns) > 1
    for column in columns[:30]:
        distinct, size = set(column.cells), len(column.cells)
        if 1 < len(distinct) <= min(size / _LEAST_ROWS, _MOST_STATIONS):
            numbered = (
                several and None not in map(whole_number, distinct) and len(distinct) * times < 2 * size
            )
            if column.role in ("text", "counter") or (column.role == "value" and numbered):
                found.append(column.cells)
    return found[:4]


def _sections(
    keys: Sequence[Hashable], years: list[int], columns: Sequence[DataColumn], grid: CellGrid
) -> list[str]:
    """Records one under another. Each is named after its title, or else by its number."""
    starts, seen = [0], set[Hashable]()
    for at, key in enumerate(keys):
        if key in seen and key != keys[at - 1]:
            # The second record may have begun earlier than the first.
            back = (each for each in range(at, starts[-1], -1) if years[each] < years[each - 1])
            starts.append(next(back, at) if years[starts[-1]] < years[starts[-1] + len(seen) // 2] else at)
            seen = set(keys[starts[-1] : at])
        seen.add(key)
    spans = list(pairwise([*starts, len(keys)]))
    values = [column.cells for column in columns if column.role == "value"]
    differ = len(set(zip(keys, *values, strict=True))) > 1.05 * len(set(keys))
    ordered = all(years[a:b] in (sorted(years[a:b]), sorted(years[a:b], reverse=True)) for a, b in spans[:5])
    if not (differ and ordered and 1 < len(spans) <= min(len(keys) / _LEAST_ROWS, _MOST_STATIONS)):
        return []
    read = set(columns[0].lines.tolist())
    titles = [_titles(columns, grid, read, start) for start in starts]
    common = set.intersection(*map(set, titles))
    names = [next((shown(title) for title in each if title not in common), "") for each in titles]
    if "" in names or len(set(names)) < len(names):
        names = [str(number) for number in range(1, len(spans) + 1)]
    return [name for name, (start, end) in zip(names, spans, strict=True) for _row in range(start, end)]


def _in_turn(keys: Sequence[Hashable], columns: Sequence[DataColumn]) -> list[str]:
    """Records whose rows take turns. Unlike readings of one morning and evening, they differ in size."""
    count, values = len(keys) // len(set(keys)), with_role(columns, "value")
    if not values or not 1 < count < 10 or any(keys[::count] != keys[at::count] for at in range(count)):
        return []
    sizes = [median(abs(number_in(cell) or 0) for cell in values.cells[at:3000:count]) for at in range(count)]
    return [str(1 + at % count) for at in range(len(keys))] if max(sizes) > 1.2 * min(sizes) else []


def _titles(columns: Sequence[DataColumn], grid: CellGrid, read: set[int], start: int) -> list[str]:
    """The words in the first row of a section and above it, the nearest first."""
    found = [shown(column.cells[start]) for column in columns if column.role == "text"]
    first = int(columns[0].lines[start])
    for line in range(first - 1, max(first - 5, -1), -1):
        if line in read or names_statistic(grid.rows[line][0]):
            break
        found.append(row_text(grid.rows[line]))
    return [title for title in found if title]
