"""numpy's .npy files."""

import io
import math
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.lib import format as npy

from atsp._model.arrays import Array
from atsp._tables.containers.native import RefusedError, failing_as
from atsp._tables.reading import check_size

MAGIC = b"\x93NUMPY"


class Header(NamedTuple):
    shape: tuple[int, ...]
    is_fortran: bool
    dtype: np.dtype[Any]

    def check_numbers(self) -> None:
        if self.dtype.kind not in "biuf":
            raise ValueError(f"the array must hold real numbers; it has the dtype {self.dtype}")

    def check_length(self, length: int) -> None:
        needed = math.prod(self.shape) * self.dtype.itemsize
        if length != needed:
            fault = "is cut short" if length < needed else "holds more than one array"
            raise RefusedError(
                f"the file {fault}: it has {length:,} bytes of costs, not {needed:,}"
            )


def header_of(file: IO[bytes]) -> Header:
    with failing_as("the header of the .npy file is damaged"):
        is_first = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        header = Header(*read_header(file))
    if min(header.shape, default=0) < 0:
        raise RefusedError(
            f"the header of the .npy file is damaged: it has the shape {header.shape}"
        )
    return header


def load_npy(file: io.BytesIO) -> Array:
    """The header is checked first, as `np.load` would allocate whatever it claims."""
    shape, is_fortran, dtype = header = header_of(file)
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"the array must be square, n by n; it has the shape {shape}")
    check_size(shape[0])
    header.check_numbers()
    data = file.getbuffer()[file.tell() :]
    header.check_length(len(data))
    return np.frombuffer(data, dtype).reshape(shape, order="F" if is_fortran else "C").copy()
