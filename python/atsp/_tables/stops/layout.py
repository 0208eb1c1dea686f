"""Finds the header of a sheet, its column of stops, and its rows."""

import re
from collections.abc import Hashable, Sequence
from itertools import islice

from atsp._model.messages import message_of
from atsp._tables.cells.labels import is_numbering, label_key, label_text
from atsp._tables.cells.numbers import is_word
from atsp._tables.cells.rows import MOST_TITLE_ROWS, SHEET_ROW, Cell, Row
from atsp._tables.cells.surroundings import unnamed_column
from atsp._tables.cells.table import Columns, too_long
from atsp._tables.reading import quoted
from atsp._tables.stops.columns import NO_RULES, Column, headed_columns
from atsp._tables.stops.names import Names
from atsp._tables.stops.times import is_blank
from atsp._tables.vocabulary.rules import Role
from atsp._tables.vocabulary.words import is_total, time_unit

_NO_RULES = (*NO_RULES, Role.UNAPPLIED)
_FORMAT = re.compile(r"h?h:mm(:ss)?|time|text")
_FOOTNOTE = re.compile(r"[*]|(?i:notes?|nb|remarks?|source|printed|updated)\b.*:")
# A matrix is wider, and reading all its headers would be slow.
_MOST_COLUMNS = 200


def header_score(rows: Sequence[Row], rules_only: bool = False) -> int:
    """How many headers are known, in the likeliest row."""
    return max((_score(row, rules_only) for row in likely_headers(rows)), default=0)


def likely_headers(rows: Sequence[Row]) -> list[Row]:
    return list(islice((row for row in rows if 0 < row.width <= _MOST_COLUMNS), MOST_TITLE_ROWS))


def _score(row: Row, rules_only: bool = False) -> int:
    """The first column holds the stops, whatever it is called."""
    headed = [c for c in headed_columns(row) if c.at or c.heading.role is not Role.DEPOT]
    has_rule = any(column.heading.role not in _NO_RULES and column.at for column in headed)
    if has_rule:
        return 2 * sum(column.at > 0 for column in headed) + (headed[0].at == 0)
    return 0 if rules_only else len(headed)


def split_at_header(rows: Sequence[Row]) -> tuple[list[Row], Row, list[Row]]:
    """The titles, the header with any row of units below it, and the rest."""
    if isinstance(rows, Columns):
        raise too_long()
    rows = [row for row in rows if row.width]
    # Of two that are alike, a title is the narrower.
    header = max(likely_headers(rows), key=lambda row: (_score(row), row.width), default=None)
    if header is None or not _score(header):
        raise ValueError(
            "found no header; a sheet of rules begins with one, such as "
            "stop,earliest,latest,service,after,penalty,group"
        )
    at = rows.index(header)
    titles, below = rows[:at], rows[at + 1 :]
    units = [str(cell).strip("()[]").lower() for row in below[:1] for cell in row.cells()]
    if _are_units(units, header):
        given = ((at, unit) for at, unit in enumerate(units) if not is_blank(unit))
        header = header.changed({at: f"{header[at]} ({unit})" for at, unit in given})
        del below[0]
    return titles, header, below


def _are_units(cells: Sequence[str], header: Row) -> bool:
    """Below a header that is no rule, anything may stand, but not a stop's name."""
    headed = {0, *(column.at for column in headed_columns(header))}
    units = [cell for at, cell in enumerate(cells) if at in headed and not is_blank(cell)]
    is_unit = [time_unit(unit) or _FORMAT.fullmatch(unit) for unit in units]
    return any(cells[1:]) and bool(units) and all(is_unit)


def stop_column(header: Row, headed: Sequence[Column], body: Sequence[Row], names: Names) -> int:
    """The one with most of the costs' names. Failing that, the first that is no row number."""
    roles = {column.at: column.heading.role for column in headed}
    cells = {
        at: [row[at] for row in body if row[at] != ""]
        for at in range(header.width)
        if roles.get(at, Role.STOP) in NO_RULES
    }
    free = [at for at in cells if 2 * len(cells[at]) > len(body)] or [
        at for at in cells if cells[at] or at in roles
    ]
    if not free:
        if roles.get(0) in (Role.EARLIEST, Role.LATEST, Role.BEFORE, Role.UNAPPLIED) and all(
            is_word(row[0]) for row in body
        ):
            return 0
        raise ValueError(f"{header.name} has no column of stops; put one first, headed 'stop'")

    def claim(at: int) -> tuple[int, bool, bool]:
        known = len({cell for cell in cells[at] if names.knows(cell)})
        counts_rows = is_numbering(cells[at]) and label_key(header[at]) not in ("stop", "node")
        return known, not counts_rows, roles.get(at) is Role.STOP or at == free[0]

    return max(free, key=claim)


def sort_out_stops(
    header: Row, body: Sequence[Row], at: int, headed: Sequence[Column], names: Names
) -> tuple[dict[Hashable, Row], list[Row]]:
    """Each stop's row, and the remarks."""
    ruled = [column.at for column in headed if column.heading.role not in _NO_RULES]
    stops: dict[Hashable, Row] = {}
    remarks = []
    for row in body:
        filled = [cell for cell in row.cells() if cell != ""]
        has_rules = any(row[column] != "" for column in ruled if column != at)
        is_known = names.knows(row[at])
        if (
            (row[at] == "" and all(map(is_blank, filled)))
            or list(row.cells()) == list(header.cells())
            or (not is_known and is_total(filled[0]))
            or (not is_known and not has_rules and (names.are_all or row[at] == ""))
            or (not is_known and _is_prose(row[at], filled))
        ) and not _is_misspelt(row, at, names):
            remarks.append(row)
            continue
        if row[at] == "":
            raise ValueError(f"{row.name} has rules, but no stop in its column {at + 1}")
        if row.width > header.span and has_rules and row.noun != SHEET_ROW:
            raise unnamed_column(row, row.width - 1)
        try:
            stop = names.find(row[at])
        except ValueError as error:
            raise ValueError(f"{row.name}: " + message_of(error)) from None
        if stop in stops:
            raise ValueError(
                f"{quoted(label_text(row[at]))} is on {stops[stop].name} and again on {row.name}; "
                "a stop has one row, and is visited once"
            )
        stops[stop] = row
    return stops, remarks


def _is_prose(name: Cell, filled: Sequence[Cell]) -> bool:
    """Words that spill into the columns of rules: a footnote, or a row of units."""
    if name != "":
        return _FOOTNOTE.match(str(name)) is not None and all(map(is_word, filled))
    is_sentence = len(filled) == 1 and len(str(filled[0]).split()) > 3
    return is_sentence or all(str(cell).startswith(("(", "[")) for cell in filled)


def _is_misspelt(row: Row, at: int, names: Names) -> bool:
    """A name with no rule beside it is a remark, unless it is nearly a stop's."""
    name = row[at]
    if not names.are_all or name == "" or names.knows(name) or is_total(name):
        return False
    nearest = names.nearest(name)
    return nearest is not None and abs(len(str(nearest)) - len(str(name))) <= 1 and row.span > 1
