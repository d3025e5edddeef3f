"""Writes the columns that model.places.gazetteer.packed reads, and finds the sources' files."""

import io
import zipfile
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike


def source_file(package: str, path: str) -> Path:
    return Path(str(metadata.distribution(package).locate_file(path)))


def numbers(values: ArrayLike) -> bytes:
    whole = np.rint(values).astype(np.int64)
    return ((whole << 1) ^ (whole >> 63)).astype("<u4").view(np.uint8).reshape(-1, 4).T.tobytes()


def steps(values: ArrayLike) -> bytes:
    return numbers(np.diff(np.rint(values), prepend=0))


def lines(texts: Iterable[str]) -> bytes:
    return "".join(f"{text}\n" for text in texts).encode()


def write(target: Path, columns: Mapping[str, bytes]) -> None:
    """Undated, so that the same sources give the same file."""
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in columns.items():
            member = io.BytesIO()
            np.save(member, np.frombuffer(content, np.uint8))
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), member.getvalue(), zipfile.ZIP_LZMA)
    print(f"{target.name}: {target.stat().st_size / 1e6:.2f} MB")
