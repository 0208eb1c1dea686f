"""A path, an open file or a frame to its tables."""

import io
import os
import re
from collections.abc import Callable
from typing import Any

from atsp._model.arrays import Array, is_frame
from atsp._model.messages import option
from atsp._tables.cells.table import Table
from atsp._tables.containers.decoding import OPENING, text_of
from atsp._tables.containers.frames import columnar_table, frame_table, is_columnar
from atsp._tables.containers.npy import MAGIC, load_npy
from atsp._tables.containers.packed import content_of
from atsp._tables.containers.waypoints import waypoints_table
from atsp._tables.reading import Reading, TooLargeError

# A zip that is left after unpacking, or a compound file.
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_JSON_COMMENTS = re.compile(r"(\s*//.*\n)+")


def opened(
    source: Any, reading: Reading, read_text: Callable[[str, Reading], object]
) -> list[Table] | Array | str:
    """`read_text` is tried on the start of a large text, which may show that it is too large."""

    def preview(head: bytes) -> None:
        attempt = reading.attempt()
        try:
            # A start that is packed again, or binary, shows nothing.
            if b"\0" not in head and not waypoints_table(text := text_of(head, attempt), attempt):
                read_text(text, attempt)
        except ValueError as error:
            if isinstance(error, TooLargeError):
                raise

    content: Any = source
    if isinstance(source, (str, os.PathLike)):
        with open(source, "rb") as file:
            content = content_of(file, reading, preview)
    elif not is_frame(source):
        if not hasattr(source, "read"):
            kind = type(source).__name__
            raise TypeError(f"path must be a path, an open file or a DataFrame; got {kind}")
        content = content_of(source, reading, preview)
    if isinstance(content, bytes) and content.startswith(_WORKBOOKS):
        # Imported here so that other files do not pay for it.
        from atsp._tables.containers.workbooks.book import sheets_of

        return sheets_of(content, reading)
    if reading.sheet is not None:
        raise ValueError("the file is not a workbook, so " + option("sheet") + " does not apply")
    if not isinstance(content, (bytes, str)):
        return [frame_table(content, reading)]
    if isinstance(content, bytes) and content.startswith(MAGIC):
        return load_npy(io.BytesIO(content))
    if isinstance(content, bytes) and is_columnar(content):
        return [columnar_table(content, reading)]
    text = text_of(content, reading)
    if comments := _JSON_COMMENTS.match(text[:OPENING]):
        return "\n" * comments[0].count("\n") + text[comments.end() :]
    return [table] if (table := waypoints_table(text, reading)) else text
