"""A sheet to `Rules`."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from atsp._model.instance import Instance
from atsp._model.messages import phrased
from atsp._model.time.stated import checked_unit
from atsp._rules.rules import Rules
from atsp._tables.cells.labels import as_labels
from atsp._tables.cells.rows import Row, is_list_of
from atsp._tables.cells.surroundings import note_skipped
from atsp._tables.cells.table import Table
from atsp._tables.containers.delimited import split_rows
from atsp._tables.containers.json import is_json, parse_json
from atsp._tables.containers.records import (
    from_keyed_columns,
    from_lists,
    from_pandas,
    from_records,
)
from atsp._tables.containers.source import opened
from atsp._tables.reading import GREAT_CIRCLES, Reading, counted, listed, need_speed, quoted
from atsp._tables.stops.columns import headed_columns
from atsp._tables.stops.day import day_columns
from atsp._tables.stops.jobs import job_columns, places_of, with_names
from atsp._tables.stops.layout import header_score, sort_out_stops, split_at_header, stop_column
from atsp._tables.stops.names import Names
from atsp._tables.stops.table import Ends, read_stop_table
from atsp._tables.vocabulary.vehicles import names_a_vehicle


def read_sheet(
    source: Any, costs: Instance | Iterable[Hashable] | None, unit: str | None, reading: Reading
) -> Rules:
    """Without the `costs` or their labels, the stops are as the sheet spells them."""
    # Refuses a wrong unit before anything is converted to it.
    unit = checked_unit(unit) or (costs._unit if isinstance(costs, Instance) else None)
    reading.is_rule_sheet = True
    # The caller then fits those vehicles to these rules.
    reading.plans_fleet = isinstance(costs, Instance) and costs.vehicles is not None
    keywords, ends = rules_in(sheet_in(source, reading), costs, unit, reading)
    if reading.plans_fleet and isinstance(costs, Instance) and costs._vehicle_table:
        column_of_vehicles(reading)
    unapplied = reading.report_unused(has_rules=True)
    return Rules(**keywords)._from_sheet(ends, unapplied, reading.load_kind)


def column_of_vehicles(reading: Reading) -> str | None:
    """The heading of the stops' column that names their vehicles. It then counts as used."""
    if heading := next(filter(names_a_vehicle, reading.own_columns), None):
        reading.usage.rules.pop(heading, None)
        reading.usage.skipped.get("column", {}).pop(heading, None)
    return heading


def rules_in(
    table: Table, costs: Instance | Iterable[Hashable] | None, unit: str | None, reading: Reading
) -> tuple[dict[str, Any], Ends]:
    """The arguments of `Rules`, and the ends that the sheet marks."""
    names = names_of(costs)
    titles, header, body = split_at_header(table.rows)
    headed = [*headed_columns(header), *(one.column for one in day_columns(header, True))]
    jobs, places = job_columns(header, body, names), names
    at = stop_column(header, headed, body, names) if jobs is None else jobs.job
    if jobs is not None:
        body, names = with_names(body, jobs), Names((), are_all=False)
    stops, remarks = sort_out_stops(header, body, at, [c for c in headed if c.at != at], names)
    if remarks and not stops:
        names.find(remarks[0][at])
    note_skipped([*titles, *remarks], table.reading, has_times=True)
    names.are_all |= jobs is not None
    keywords, ends, _ = read_stop_table(header, stops, jobs or [at], names, unit, table.reading)
    reading.adopt(table.reading)
    if jobs is not None:
        keywords, ends = _as_jobs(keywords, ends, places_of(stops, jobs.place, places), reading)
    elif not keywords and ends == (None, None):
        reading.note("the sheet holds no rule")
    elif costs is None:
        # As with costs, names are integers if all of them are.
        keywords, ends = _with_numbers(keywords, ends)
    is_timed = "windows" in keywords or "service" in keywords
    if is_timed and isinstance(costs, Instance) and GREAT_CIRCLES in costs.notes:
        raise need_speed("time windows and service times", is_geographic=True)
    return keywords | ({"unit": unit} if is_timed and unit else {}), ends


def names_of(costs: Instance | Iterable[Hashable] | None) -> Names:
    if not isinstance(costs, Instance):
        return Names(() if costs is None else costs, are_all=costs is not None)
    labels = costs.labels or range(len(costs.costs))
    names = Names(labels, are_all=True)
    for alias, node in (costs._aliases or {}).items():
        names.add(alias, labels[node])
    return names


def sheet_in(source: Any, reading: Reading) -> Table:
    """The one table of a file or a frame that may hold rules."""
    content = opened(source, reading, _rows_in)
    if isinstance(content, np.ndarray):
        raise ValueError("the file is an array; a sheet of rules is a table with a header")
    if isinstance(content, str):
        attempt = reading.attempt()
        return Table(_rows_in(content, attempt), attempt)
    found = [table for table in content if header_score(table.rows, rules_only=True)]
    if len(found) > 1:
        raise ValueError(
            f"the sheets {listed(table.name for table in found)} each hold rules; "
            "save one as a file of its own" + phrased(", or name it in read_rules(sheet=...)", "")
        )
    chosen = (found or content)[0]
    if len(content) > 1:
        reading.note(f"read the rules in the sheet {quoted(chosen.name)}")
        reading.usage.glimpse(table.name for table in content if table is not chosen)
    return chosen


def _rows_in(text: str, reading: Reading) -> Sequence[Row]:
    """A sheet may hold no number to tell its separator by, but its header does."""
    if is_json(text):
        value = parse_json(text, reading)
        rows = rows_of_json(value, reading, "stop")
        reading.usage.account("key", value)
        return rows
    scores = {}
    for separator in ",;\t| ":
        with suppress(ValueError):
            scores[separator] = header_score(split_rows(text, Reading(separator=separator)))
    is_split = "," in scores
    # One header of several words, such as "Stop name", is not several columns.
    by_marks = max((score for mark, score in scores.items() if mark != " "), default=0)
    if by_marks > 1 or scores.get(" ", 0) <= scores.get(",", 0) + 1 == 2:
        scores.pop(" ", None)
    best = max(scores, key=scores.__getitem__, default=",")
    reading.separator = best if is_split or scores.get(best, 0) > 1 else ","
    return split_rows(text, reading)


def rows_of_json(value: Any, reading: Reading, noun: str) -> Sequence[Row]:
    """A list of objects or of rows, perhaps under a key; an object by `noun`; or columns."""
    parts = list(value.values()) if isinstance(value, dict) else []
    lists = [part for part in parts if is_list_of(dict, part) or is_list_of(list, part)]
    rows = from_pandas(value, reading) if parts else None
    is_by_column = parts and header_score(from_lists([value]), rules_only=True)
    if rows is None and is_by_column and (is_list_of(dict, parts) or is_list_of(list, parts)):
        rows = from_keyed_columns(value, reading)
    elif rows is None and is_list_of(dict, parts):
        rows = from_records([{noun: name, **rules} for name, rules in value.items()], reading)
    elif rows is None:
        value = lists[0] if len(lists) == 1 else value
        if not is_list_of(dict, value) and not is_list_of(list, value):
            raise ValueError(f"the JSON must be a list with an object for each {noun}")
        rows = from_records(value, reading) if is_list_of(dict, value) else from_lists(value, -1)
    reading.usage.use(value)
    return rows


def _as_jobs(
    keywords: dict[str, Any], ends: Ends, at: dict[Hashable, Hashable], reading: Reading
) -> tuple[dict[str, Any], Ends]:
    """The start and the end are nodes, so their rows take the names of their places."""
    reading.note(
        f"took the rows as {counted(len(at), 'job')} at {counted(len({*at.values()}), 'place')}"
    )
    names = {job: place if job in ends or job == str(place) else job for job, place in at.items()}
    renamed = _renamed({**keywords, "at": at}, names.__getitem__)
    return renamed, (at.get(ends[0]), at.get(ends[1]))


def _with_numbers(keywords: dict[str, Any], ends: Ends) -> tuple[dict[str, Any], Ends]:
    texts = [stop for stop in ends if stop is not None]
    _renamed(keywords, texts.append)
    label = dict(zip(texts, as_labels(list(map(str, texts))), strict=True))
    return _renamed(keywords, label.__getitem__), (label.get(ends[0]), label.get(ends[1]))


def _renamed(keywords: dict[str, Any], name_of: Callable[[Hashable], Hashable]) -> dict[str, Any]:
    def renamed(keyword: str, rules: Any) -> Any:
        if isinstance(rules, dict):
            return {name_of(stop): value for stop, value in rules.items()}
        if keyword == "shipments":
            return [(name_of(origin), name_of(end), *amount) for origin, end, *amount in rules]
        return [tuple(map(name_of, stops)) for stops in rules] if isinstance(rules, list) else rules

    return {keyword: renamed(keyword, rules) for keyword, rules in keywords.items()}
