"""Files to instances and rules. May use `Rules`, `_tables`, `_model` and `_support`.

`formats` tells the kind of a file, and hands it to `_tables`, `problem`, `json`, `code` or
`tsplib`. `sheet` reads a sheet of rules, and `fleet` what a file says for several vehicles.
"""

import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import IO, Any, Literal

from atsp._model.choices import Unit
from atsp._model.instance import Instance
from atsp._model.notices import give_notice
from atsp._rules.rules import Rules
from atsp._support.ctrl_c import ctrl_c_heeded


def read(
    path: str | os.PathLike[str] | IO[bytes] | IO[str] | bytes | dict[str, Any] | Any,
    *,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: Literal[".", ","] | None = None,
    header: bool | None = None,
    layout: Literal["matrix", "triangle", "arcs"] | None = None,
    sheet: str | None = None,
    metric: str | None = None,
    transpose: bool = False,
    no_arc: float | str | Iterable[float | str] | None = None,
    speed: float | None = None,
    vehicles: int | str | os.PathLike[str] | IO[bytes] | IO[str] | Any | None = None,
) -> Instance:
    """Read a matrix of costs, a list of arcs, or places with coordinates.

    The file may be CSV or other delimited text, a workbook (xlsx, xls, xlsb or ods), Parquet,
    JSON, a routing service's reply, GPX, KML, TSPLIB, SOPLIB, GTSPLIB, OPLib, VRPLIB, .npy, or a
    matrix pasted from code or a modelling language; and it may be gzipped. Its kind is told from
    its content. The options settle what a file leaves open, and an error names the one it needs.

    Parameters
    ----------
    path
        A path, an open file, or a file's bytes. A DataFrame or a dict is read as the same table or
        JSON in a file would be, so this takes back what `Instance.to_dict` gives.
    encoding
        Of a text file. By default, what its byte-order mark says, else UTF-8, else Windows-1252.
    separator
        The character between cells. A space stands for any run of spaces and tabs.
    decimal
        The decimal mark. The other of the two then marks thousands.
    header
        Whether the first row of a table names its columns.
    layout
        ``"matrix"``: a square table, never mirrored. ``"triangle"``: half a symmetric table, with
        blanks or zeros in the other half. ``"arcs"``: one ``from, to, cost`` row for each way.
    sheet
        The name of a workbook's sheet.
    metric
        Which costs to take from a file that has several: ``"duration"`` (the default) or
        ``"distance"`` in a routing service's reply, a column in a list of arcs, the title of a
        block, or a key in JSON.
    transpose
        Take the columns as the origins, and the rows as the destinations.
    no_arc
        What the file writes where there is no arc, such as ``0``, ``9999`` or ``"?"``, or a list of
        such marks. Blanks, dashes and ``inf`` always mean that. By default so does a -1, -99, -999
        or the like among costs that are otherwise not negative; ``no_arc="inf"`` keeps it a cost.
        In a bare table with the structure of SOPLIB's, -1 is a rule of order unless ``no_arc=-1``.
    speed
        For places: in km/h, or for x and y in their own unit an hour. The costs are then minutes
        of travel, which time windows need.
    vehicles
        For `solve_fleet`: a number of vehicles, or a table with a row for each, as a path, an open
        file or a DataFrame. A number counts the file's own vehicles, if it describes any.

    Returns
    -------
    Instance
        Pass it to `solve_atsp`. Its ``notes`` say what was assumed, and its ``rules`` hold any
        order, groups, penalties, times and loads that the file has. If the file has a fleet, that
        is in ``vehicles``, and `solve_fleet` applies the rules that one tour leaves out.

    Raises
    ------
    ValueError
        If the file is damaged or ambiguous, or has more than 25,000 nodes.
    OSError
        If it cannot be opened.
    ImportError
        If it is a workbook or Parquet, and the extra that the message names is not installed.
    """
    # Imported here so that `import atsp` does not pay for the readers.
    from atsp._readers.formats import read_source
    from atsp._tables.reading import Reading, as_marks

    options = encoding, separator, decimal, header, layout, sheet, metric, transpose
    with ctrl_c_heeded():
        instance = read_source(path, Reading(*options, as_marks(no_arc), speed), vehicles)
    # Plain strings, which any library can store.
    for own in (instance, instance._fleet and instance._fleet.instance):
        if isinstance(own, Instance):
            own.notes[:] = map(str, own.notes)
    return instance


def read_rules(
    path: str | os.PathLike[str] | IO[bytes] | IO[str] | Any,
    unit: Unit | None = None,
    *,
    labels: Iterable[Hashable] | Instance | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Rules:
    """Read rules from a sheet with a header, and a row for each stop that has any.

    The first column names the stop. The others may be ``earliest``, ``latest``, ``window``,
    ``service``, ``after``, ``before``, ``then``, ``adjacent``, ``penalty``, ``group``,
    ``delivery``, ``pickup``,
    ``ship to``, ``late cost`` and ``needs``, in these or other usual words. A column such as
    ``is_depot`` or ``type`` may mark the start. With the columns ``job`` and ``place``, each row is
    a job.

    Parameters
    ----------
    path
        A path or an open file, of delimited text, a workbook, Parquet or JSON; or a DataFrame.
    unit
        What the travel times are in. Needed only if the sheet has clock times or durations, and
        the costs do not know their own unit.
    labels
        The stops of the costs, or the `Instance` itself, which knows their ids too. The sheet's
        names are matched to these, whatever their letter case and spacing, and one that is not
        among them is an error. By default they stay as typed.
    sheet, encoding
        As for `read`.

    Returns
    -------
    Rules
        Pass it to `solve_atsp` as ``rules``.

    Raises
    ------
    ValueError
        If a cell is wrong or ambiguous. The message names it.

    Warns
    -----
    UserWarning
        For what was assumed, and for each column that looks like a rule and is not applied.

    Examples
    --------
    >>> import io
    >>> read_rules(io.StringIO("stop,after,penalty\\nQuay,Mill,\\nKiosk,,25\\n"))
    Rules(before=[('Mill', 'Quay')], optional={'Kiosk': 25})
    """
    from atsp._readers.sheet import read_sheet
    from atsp._tables.reading import Reading

    if isinstance(labels, (str, bytes)) or not isinstance(labels, (Iterable, Instance, type(None))):
        raise TypeError(f"labels must be a list of stops; got {type(labels).__name__}")
    if isinstance(labels, Instance):
        # Rules alone cannot tie a stop to a vehicle, so such a column must get its note.
        labels = replace(labels, vehicles=None)
    reading = Reading(encoding=encoding, sheet=sheet)
    with ctrl_c_heeded():
        rules = read_sheet(path, labels, unit, reading)
    for note in reading.notes:
        give_notice(note)
    return rules
