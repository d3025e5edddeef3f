"""Reads the columns that build_spec/geodata packs, each when it is first needed."""

from pathlib import Path

import numpy as np

from model.arrays import Ints


def read_bytes(file: Path, column: str) -> bytes:
    with np.load(file) as archive:
        return bytes(archive[column].tobytes())


def read_numbers(file: Path, column: str) -> Ints:
    """Stored as four planes of bytes, with the sign in the lowest bit: small numbers then pack well."""
    planes = np.frombuffer(read_bytes(file, column), np.uint8).reshape(4, -1)
    folded = planes[0].astype(np.int32)
    for k in range(1, 4):
        if planes[k].any():
            folded |= planes[k].astype(np.int32) << 8 * k
    return np.asarray((folded >> 1) ^ -(folded & 1), np.int64)


def read_steps(file: Path, column: str) -> Ints:
    """A column that is stored as the step from each number to the next."""
    return np.cumsum(read_numbers(file, column))
