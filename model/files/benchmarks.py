"""Readers for the public benchmark formats: crisp demands, hard capacities, a full cost table."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from model.arrays import Floats
from model.data.limits import size_fault
from model.data.problem import PairTable, Problem
from model.data.rows import Customer, Site
from model.errors import InputError
from model.files.source_file import read_bytes

_PADDING = bytes.maketrans(b"\0\x1a", b"  ")  # NUL and the DOS end-of-file mark occur in published files

# Fixed costs, capacities, demands and the site × customer costs.
_Parts = tuple[Floats, Floats, Floats, Floats]


def _holmberg(numbers: Floats, m: int, n: int) -> _Parts:
    sites, demands, costs = np.split(numbers, [2 * m, 2 * m + n])
    return sites[1::2], sites[::2], demands, costs.reshape(m, n)


def _orlib(numbers: Floats, m: int, n: int) -> _Parts:
    sites, customers = numbers[: 2 * m], numbers[2 * m :].reshape(n, m + 1)
    return sites[1::2], sites[::2], customers[:, 0], customers[:, 1:].T


def _delmaire(numbers: Floats, m: int, n: int) -> _Parts:
    costs, demands, fixed, capacities = np.split(numbers, np.cumsum([m * n, n, m]))
    return fixed, capacities, demands, costs.reshape(n, m).T


def _avella(numbers: Floats, m: int, n: int) -> _Parts:
    demands, capacities, fixed, costs = np.split(numbers, np.cumsum([n, m, m]))
    return fixed, capacities, demands, costs.reshape(m, n) * demands


BENCHMARK_FORMATS: dict[str, Callable[[Floats, int, int], _Parts]] = {
    "holmberg": _holmberg,
    "orlib": _orlib,
    "delmaire": _delmaire,
    "avella": _avella,
}


def read_benchmark(path: Path, layout: str, notify: Callable[[str], None] = lambda notice: None) -> Problem:
    text = _read_text(path)
    words = text.split()
    if len(words) < 2 or not all(re.fullmatch(r"0*[1-9]\d{0,9}(\.0*)?", word) for word in words[:2]):
        raise InputError(f"{path}, line 1: a {layout} file starts with its numbers of sites and customers.")
    m, n = (int(float(word)) for word in (words[1::-1] if layout == "delmaire" else words[:2]))
    if too_big := size_fault(m, n):
        raise InputError(f"{path}: {too_big}")
    expected = 2 + 2 * m + n + m * n
    if len(words) < expected:
        raise InputError(
            f"{path} ends early: {m} sites and {n} customers need {expected} numbers; it has {len(words)}."
        )
    if len(words) > expected:
        notify(f"{path}: ignored {len(words) - expected} values after the {expected} that the format needs.")
    fixed, capacities, demands, costs = BENCHMARK_FORMATS[layout](
        _numbers(path, text, words[2:expected]), m, n
    )
    return Problem(
        tuple(Site(f"S{i + 1}", float(fixed[i]), float(capacities[i])) for i in range(m)),
        tuple(Customer(f"C{j + 1}", float(demands[j])) for j in range(n)),
        PairTable(np.ascontiguousarray(costs)),
    )


def _read_text(path: Path) -> str:
    data = read_bytes(path)
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = data.decode("utf-16", "replace").encode()
    return data.translate(_PADDING).decode("utf-8-sig", "replace")


def _numbers(path: Path, text: str, words: list[str]) -> Floats:
    numbers = np.fromiter(map(_number_or_nan, words), float, len(words))
    if len(bad := np.flatnonzero(~(np.isfinite(numbers) & (numbers >= 0)))):
        word = words[bad[0]]
        line = next(k for k, line in enumerate(text.splitlines(), 1) if word in line.split())
        raise InputError(f"{path}, line {line}: “{word[:40]}” is not a number of 0 or more.")
    return numbers


def _number_or_nan(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return np.nan
