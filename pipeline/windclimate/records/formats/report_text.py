"""A column of reports' texts, and the speeds that are found in them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from windclimate.common.arrays import Array, Bools, Floats, Ints, Times, find_bytes


@dataclass(frozen=True)
class Peaks:
    """WrittenSpeeds that a report gives apart from its own wind group. `rows` are the reports that they come from."""

    rows: Array
    time: Times
    gust_ms: Floats
    direction_deg: Floats
    code: Array | None = None
    shares_weather: bool = True  # close enough in time to the report to have its thunder


class WrittenSpeeds(NamedTuple):
    """`rows` are the reports that hold one. A speed is NaN if nothing shows its unit."""

    rows: Ints
    speed_ms: Floats
    is_lower_bound: Bools

    def where(self, keep: Bools) -> "WrittenSpeeds":
        return WrittenSpeeds(self.rows[keep], self.speed_ms[keep], self.is_lower_bound[keep])


class Characters:
    """A column of texts as one run of bytes, which is searched many times faster than by regular expressions."""

    def __init__(self, text: pa.Array) -> None:
        _, offsets, data = text.buffers()
        self.row_count = len(text)
        self._offsets = np.frombuffer(offsets, np.int32, len(text) + 1, offset=np.int32().itemsize * text.offset)
        self._data = np.frombuffer(data or b" ", np.uint8)

    def at(self, positions: Array) -> Array:
        return np.asarray(self._data.take(positions, mode="clip"))

    def eight_bytes(self, positions: Array) -> Array:
        """Those from each position on as one number, by which they can be compared."""
        data = self._data if len(self._data) >= 8 else np.zeros(8, np.uint8)
        from_every_byte = np.ndarray(len(data) - 7, np.uint64, buffer=data, strides=(1,))
        return np.asarray(from_every_byte[np.clip(positions, 0, len(from_every_byte) - 1)])

    def reads(self, positions: Array, letter: str) -> Bools:
        return np.asarray(self.at(positions) == ord(letter))

    def spells(self, positions: Array, word: str) -> Bools:
        return np.asarray(np.all([self.reads(positions + index, letter) for index, letter in enumerate(word)], axis=0))

    def two_digits(self, positions: Array) -> Floats:
        return self.digit(positions) * 10 + self.digit(positions + 1)

    def digit(self, positions: Array) -> Floats:
        """NaN where there is none."""
        value = self.at(positions) - np.uint8(ord("0"))  # a lower byte wraps round to a high one
        return np.where(value < 10, value, np.nan)

    def is_digit(self, positions: Array) -> Bools:
        return np.asarray(self.at(positions) - np.uint8(ord("0")) < 10)

    def find(self, word: str) -> Array:
        """Every position at which `word` starts."""
        start = self._offsets[0]
        return np.asarray(find_bytes(self._data[start : self._offsets[-1]], word.encode()) + start)

    def find_after_digit(self, word: str) -> Array:
        found = self.find(word)
        return np.asarray(found[self.is_digit(found - 1)])

    def within_row(self, positions: Array) -> Array:
        """How far each position is from the start of its text."""
        return np.asarray(positions - self._offsets[self.rows(positions)])

    def rows(self, positions: Array) -> Array:
        """The text that each position is in; -1 before the first."""
        return np.asarray(np.searchsorted(self._offsets, positions, side="right") - 1)
