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
_SHIFT, _BUCKETS = 45, 1 << 19  # the top 19 bits of a hash tell where in the index to look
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
        wanted = text.encode()
        words = int.from_bytes(wanted[:WIDTH], "little")
        mixed = words * _FACTORS[0] + (words >> 64) * _FACTORS[1] + (words >> 128) * _FACTORS[2]
        return [line for line in self._hashed_to(mixed & _WORD & ~_LINE) if self._line(line) == wanted]

    def one_slip_from(self, text: str) -> list[str]:
        """The texts that differ by a letter that is left out, added, wrong, or swapped with the next."""
        if not text.isascii() or len(text) >= WIDTH:
            return []
        spellings = np.frombuffer(_LETTERS + text.encode(), np.uint8)[_slips(len(text))]
        hashes, lines = _hashes(spellings.view("<u8")), []
        for hashed in hashes[self._is_used[hashes >> _SHIFT] & _bits(hashes) > 0].tolist():
            lines += self._hashed_to(hashed)
        return sorted({self[line] for line in lines} - {text})

    def starting_with(self, prefix: str) -> Ints:
        lines = np.arange(len(self._starts) - 1)
        for offset, byte in enumerate(prefix.encode()):
            lines = lines[self._bytes[self._starts[lines] + offset] == byte]
        return lines

    def _hashed_to(self, hashed: int) -> list[int]:
        entries, buckets = self._views
        bucket = entries[buckets[hashed >> _SHIFT] : buckets[(hashed >> _SHIFT) + 1]]
        return [entry & _LINE for entry in bucket if entry ^ hashed <= _LINE]

    def _line(self, line: int) -> bytes:
        return self._block[self._start[line] : self._start[line + 1] - 1]

    @cached_property
    def _views(self) -> tuple[memoryview, memoryview]:
        """The index, and where each of its buckets begins."""
        counts = np.bincount((self._index >> _SHIFT).astype(np.int64) + 1, minlength=_BUCKETS + 1)
        return self._index.data, counts.cumsum().data

    @cached_property
    def _is_used(self) -> NDArray[np.uint64]:
        """A bit for each 64th of a bucket, which rules out most of the texts that are not there."""
        used = np.zeros(_BUCKETS, np.uint64)
        np.bitwise_or.at(used, self._index >> _SHIFT, _bits(self._index))
        return used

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


def _bits(hashes: NDArray[np.uint64]) -> NDArray[np.uint64]:
    return np.asarray(np.uint64(1) << (hashes >> _SHIFT - 6 & 63))


@cache
def _slips(length: int) -> Ints:
    """A row for each misspelling: where its bytes stand in `_LETTERS` followed by the text."""
    text, rows = list(range(len(_LETTERS), len(_LETTERS) + length)), []
    for k in range(length + 1):
        before, rest, after = text[:k], text[k:], text[k + 1 :]
        rows += [before + after, before + after[:1] + rest[:1] + after[1:]]
        rows += [[*before, letter, *end] for letter in range(1, len(_LETTERS)) for end in (rest, after)]
    return np.array([row + [0] * (WIDTH - len(row)) for row in rows])
