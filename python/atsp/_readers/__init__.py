"""Files to instances."""

from __future__ import annotations

import os
from pathlib import Path

from atsp import _native
from atsp._instance import Instance
from atsp._text import decode


def read(path: str | os.PathLike[str]) -> Instance:
    """Read a matrix of costs from a file."""
    costs, _, notes = _native.parse_tsplib(decode(Path(path).read_bytes()))
    return Instance(costs, notes=notes)
