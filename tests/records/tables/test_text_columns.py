"""The short cuts give what Python's own `float` and `strip` give, on whole columns and on slices of them."""

import math

import numpy as np
import pyarrow as pa
import pytest

from windclimate.records.tables.text_columns import are_blank, machine_numbers, trimmed


@pytest.mark.parametrize("start", [0, 3])
@pytest.mark.parametrize("cells", [["1.5", "", "-2", "+3"], ["", "", ""], [" 1.5", "", "2e1 "], ["7", None, ""], []])
def test_numbers_and_texts(cells, start):
    column = pa.array(cells * 5, pa.string())[start:]
    texts = [(cell or "").strip() for cell in (cells * 5)[start:]]
    np.testing.assert_equal(machine_numbers(column), [float(text) if text else math.nan for text in texts])
    assert trimmed(column).to_pylist() == texts
    assert are_blank(trimmed(column)).tolist() == [not text for text in texts]


@pytest.mark.parametrize("cell", ["1,5", "-", "1/2", "1.2.3", "calm"])
def test_anything_else_is_left_to_be_read_closely(cell):
    assert machine_numbers(pa.array(["1", cell])) is None
