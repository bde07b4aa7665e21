"""Arrow columns of text, with short cuts for the usual case, which one look at their bytes shows."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windclimate.common.arrays import Array, Bools, Floats

_COMMON_MISSING = pa.array(["", "NAN", "NaN", "nan", "NA", "M"])
_SPACE, _PLUS, _NINE, _LAST_ASCII = ord(" "), ord("+"), ord("9"), 127


def trimmed(column: pa.Array) -> pa.Array:
    """A column of any type as text, without outer spaces. A null is blank."""
    if not pa.types.is_string(column.type):
        column = column.cast(pa.string())
    if column.null_count:
        column = column.fill_null("")
    lowest, highest = _byte_range(column)
    if lowest > _SPACE and highest <= _LAST_ASCII:
        return column
    return pc.utf8_trim_whitespace(column)


def with_plain_spaces(texts: pa.Array) -> pa.Array:
    """Non-breaking spaces become ordinary ones."""
    return texts if _byte_range(texts)[1] <= _LAST_ASCII else pc.replace_substring(texts, "\xa0", " ")


def are_blank(texts: pa.Array) -> Bools:
    offsets = _offsets(texts)
    return np.asarray(offsets[1:] == offsets[:-1])


def blanks_as_nulls(texts: pa.Array) -> pa.Array:
    is_filled = ~are_blank(texts)
    if is_filled.all():
        return texts
    if texts.offset:
        texts = pa.concat_arrays([texts])  # a slice's copy starts at its first cell, as the bits below do
    if texts.null_count:
        is_filled &= texts.is_valid().to_numpy(zero_copy_only=False)
    validity = pa.py_buffer(np.packbits(is_filled, bitorder="little"))
    return pa.Array.from_buffers(pa.string(), len(texts), [validity, *texts.buffers()[1:]])


def machine_numbers(column: pa.Array) -> Floats | None:
    """A column that Arrow can convert as it stands, with NaN for blanks and the commonest marks; otherwise None."""
    if pa.types.is_string(column.type):
        lowest, highest = _byte_range(column)
        if lowest >= _PLUS and highest <= _NINE:  # digits and their punctuation
            column = blanks_as_nulls(column)
        else:
            column = pc.ascii_trim_whitespace(column)
            column = pc.if_else(pc.is_in(column, _COMMON_MISSING), None, column)
    try:
        return np.asarray(column.cast(pa.float64()).to_numpy(zero_copy_only=False))
    except pa.ArrowException:
        return None


def _offsets(texts: pa.Array) -> Array:
    """Where each cell starts in the column's bytes, and where the last one ends."""
    if not len(texts):
        return np.zeros(1, np.int32)
    return np.frombuffer(texts.buffers()[1], np.int32, texts.offset + len(texts) + 1)[texts.offset :]


def _byte_range(texts: pa.Array) -> tuple[int, int]:
    offsets = _offsets(texts)
    start, end = int(offsets[0]), int(offsets[-1])
    if start == end:
        return _NINE, _NINE
    content = np.frombuffer(texts.buffers()[2], np.uint8, end)[start:]
    return int(content.min()), int(content.max())
