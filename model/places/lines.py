"""A million short texts that can be searched a moment after they are read. A dict would take a second."""

from functools import cache, cached_property
from string import ascii_lowercase

import numpy as np
from numpy.typing import NDArray

from model.arrays import Ints

WIDTH = 24  # bytes of a text that count towards its hash
LINE_BITS = 21  # an entry of the index is a hash, with a line's number in its lowest bits
_FACTORS = 0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9  # odd, and otherwise arbitrary
_LINE, _WORD = (1 << LINE_BITS) - 1, (1 << 64) - 1
_SHIFT = 44  # leaves the 20 bits of a hash that tell where in the index to look
_LETTERS = b"\0" + ascii_lowercase.encode()


class Lines:
    """Texts that stay in one block of bytes, each ended by a newline."""

    def __init__(self, block: bytes) -> None:
        self._block = b"\n" + block + bytes(WIDTH)
        self._bytes = np.frombuffer(self._block, np.uint8)
        self._starts = np.flatnonzero(self._bytes == ord("\n")) + 1
        self._start = self._starts.data  # gives single numbers faster than the array does

    def __getitem__(self, line: int) -> str:
        return self._line(line).decode()

    def find(self, text: str) -> list[int]:
        """The lines that equal the text, in order."""
        wanted, entries = text.encode(), self._index.data
        words = int.from_bytes(wanted[:WIDTH], "little")
        mixed = words * _FACTORS[0] + (words >> 64) * _FACTORS[1] + (words >> 128) * _FACTORS[2]
        hashed, found = mixed & _WORD & ~_LINE, []
        for at in range(self._buckets.data[hashed >> _SHIFT], len(entries)):
            if (line := entries[at] - hashed) > _LINE:
                break
            if line >= 0 and self._line(line) == wanted:
                found.append(line)
        return found

    def one_slip_from(self, text: str) -> list[str]:
        """The texts that differ by a letter that is left out, added, wrong, or swapped with the next."""
        if not text.isascii() or len(text) >= WIDTH:
            return []
        spellings = np.frombuffer(_LETTERS + text.encode(), np.uint8)[_slips(len(text))]
        hashes, lines = _hashes(spellings.view("<u8")), []
        buckets = (hashes >> _SHIFT).astype(np.int64)
        at, end = self._buckets[buckets], self._buckets[buckets + 1]
        while (left := at < end).any():
            hashes, at, end = hashes[left], at[left], end[left]
            entries = self._index[at] - hashes
            lines += entries[entries <= _LINE].tolist()
            at += 1
        return sorted({self[line] for line in lines} - {text})

    def starting_with(self, prefix: str) -> Ints:
        lines = np.arange(len(self._starts) - 1)
        for offset, byte in enumerate(prefix.encode()):
            lines = lines[self._bytes[self._starts[lines] + offset] == byte]
        return lines

    def _line(self, line: int) -> bytes:
        return self._block[self._start[line] : self._start[line + 1] - 1]

    @cached_property
    def _buckets(self) -> NDArray[np.int32]:
        counts = np.bincount((self._index >> _SHIFT).astype(np.int64) + 1, minlength=(1 << 64 - _SHIFT) + 1)
        return counts.cumsum(dtype=np.int32)

    @cached_property
    def _index(self) -> NDArray[np.uint64]:
        """Each line's bytes are read eight at a time, and those past its end are masked."""
        words = np.ndarray(len(self._block) - 7, "<u8", self._block, strides=(1,))
        masks = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
        lengths = np.diff(self._starts) - 1
        entries = np.zeros(len(lengths), np.uint64)
        for k, factor in enumerate(_FACTORS):
            lines = np.flatnonzero(lengths > 8 * k) if k else slice(len(lengths))
            mask = masks.take(lengths[lines] - 8 * k, mode="clip")
            entries[lines] += (words[self._starts[lines] + 8 * k] & mask) * np.uint64(factor)
        entries &= np.uint64(_WORD - _LINE)
        entries |= np.arange(len(entries), dtype=np.uint64)
        entries.sort()
        return entries


def _hashes(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    return np.asarray(words @ np.array(_FACTORS, np.uint64) & np.uint64(_WORD - _LINE))


@cache
def _slips(length: int) -> Ints:
    """A row for each misspelling: where its bytes stand in `_LETTERS` followed by the text."""
    text, rows = list(range(len(_LETTERS), len(_LETTERS) + length)), []
    for k in range(length + 1):
        before, rest, after = text[:k], text[k:], text[k + 1 :]
        rows += [before + after, before + after[:1] + rest[:1] + after[1:]]
        rows += [[*before, letter, *end] for letter in range(1, len(_LETTERS)) for end in (rest, after)]
    return np.array([row + [0] * (WIDTH - len(row)) for row in rows])
