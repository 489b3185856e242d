"""Fused formulas against NumPy itself, and when they are compiled."""

import subprocess
import sys
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ergowidgets.kernels.fusing import fused as fusing
from ergowidgets.kernels.fusing.compiler_queue import compiler_lock, wait_for_compiler
from ergowidgets.kernels.fusing.fused import fused, fused_by_row
from ergowidgets.kernels.maths import in_float32

X, Y = np.append(np.random.default_rng(0).uniform(-1, 1, (2, 5000)), [[0, 1, -1, 0, 1e-9], [1, 0, 1, 0, -1]], axis=1)
FORMULAS = {
    "sin": (lambda x, y: np.sin(50 * x), 1e-13),
    "cos": (lambda x, y: np.cos(50 * x), 1e-13),
    "arccos": (lambda x, y: np.arccos(x), 1e-13),
    "arcsin": (lambda x, y: np.arcsin(x), 1e-13),
    "arctan2": (np.arctan2, 1e-13),
    "float32": (lambda x, y: np.sin(in_float32(3 * x)) * np.cos(in_float32(3 * y)), 1e-6),
    "remainder": (lambda x, y: (7 * x) % 0.75 + (7 * y) // 0.75, 1e-14),
    "powers": (lambda x, y: -(np.hypot(x, y) ** 0.5) + x**2, 1e-15),
    "flags": (lambda x, y: np.where((x > 0) == (y >= 0), 1, x) * ~(x < y) + ((x <= 0) | (y > 0.5) & (x > y)), 0),
}


@pytest.mark.parametrize(("formula", "tolerance"), FORMULAS.values(), ids=FORMULAS)
def test_machine_code_agrees_with_numpy(formula, tolerance):
    seen = []
    found = fused(lambda x, y: seen.append(type(x)) or formula(x, y))(X, Y)
    assert np.ndarray not in seen
    assert found.dtype == formula(X, Y).dtype
    np.testing.assert_allclose(found, formula(X, Y), rtol=0, atol=tolerance)


def mixed(record, x, scale):
    slope, (offset, is_flipped) = record
    line = np.sqrt(slope) * x * scale + offset
    return -line if is_flipped else line, x > offset


MIXED, MIXED_BY_ROW = fused(mixed), fused_by_row(mixed)


@given(st.integers(1, 5), st.integers(1, 70), st.booleans(), st.booleans())
def test_any_shape_of_table(rows, columns, has_rows, is_flipped):
    slope = np.arange(2.0 * rows)[::2, None]
    x = (X[: 2 * rows * columns].reshape(rows, -1) if has_rows else X[: 2 * columns])[..., ::2]
    arguments = ((slope, (0.25, is_flipped)), x, 3.0)
    for found, expected in zip(MIXED(*arguments), mixed(*arguments), strict=True):
        np.testing.assert_allclose(*np.broadcast_arrays(found, expected), rtol=1e-14, atol=1e-15)


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(1, 40)), min_size=1, max_size=8))
def test_each_entry_gets_its_own_row(runs):
    row = np.repeat(*np.transpose(runs))
    slope, offset, x = np.arange(1.0, 5)[:, None], Y[:4, None], X[: len(row)]
    found = MIXED_BY_ROW((slope, (offset, False)), row, x, 2.0)
    expected = mixed((slope[row, 0], (offset[row, 0], False)), x, 2.0)
    np.testing.assert_allclose(found, expected, rtol=1e-14, atol=1e-15)


def test_what_would_read_beyond_an_array_is_refused():
    with pytest.raises(ValueError, match="broadcast"):
        fused(np.add)(X, Y[:100])
    with pytest.raises(IndexError):
        MIXED_BY_ROW((np.ones((2, 1)), (0.0, False)), np.full(len(X), 2), X, 1.0)


def test_a_formula_that_cannot_be_fused_says_why():
    with pytest.raises(TypeError, match="cannot branch"):
        fused(lambda x: x if x > 0 else -x)(X)
    with pytest.raises(TypeError, match=r"np\.exp cannot be fused"):
        fused(np.exp)(X)


def test_numpy_answers_while_the_compiler_is_busy_and_then_hands_over(monkeypatch):
    monkeypatch.setattr(fusing, "_WAITING_BACKENDS", ("numba",))
    monkeypatch.setattr(fusing, "_WORTH_COMPILING", 0)
    threads = []
    formula = fused(lambda x: threads.append(threading.current_thread()) or np.sin(x))
    with compiler_lock:
        early = [formula(X) for _ in range(3)]
    wait_for_compiler()
    late = formula(X)
    assert [thread is threading.current_thread() for thread in threads] == [True, True, True, False]
    np.testing.assert_allclose(early, [late] * 3, rtol=0, atol=1e-14)


FORK_AND_EXIT_WHILE_COMPILING = """
import multiprocessing, sys
import numpy as np
import ergowidgets as ew

def work(backend):
    orbit = ew.Orbit.circular(np.linspace(500, 900, 60), 60, raan=0, mean_anomaly=0)
    ew.view_ratio(orbit, ew.Station(40), days=365, backend=backend)

work("auto")
work("auto")
child = multiprocessing.get_context("fork").Process(target=work, args=("numba",), daemon=True)
child.start()
child.join(100)
ew.contacts(ew.Orbit(np.linspace(8000, 9000, 30), 0.1, 60), ew.Station(40))
assert "numba" not in sys.modules
sys.exit(child.exitcode != 0)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork here")
def test_a_fork_and_an_exit_are_safe_while_it_compiles():
    subprocess.run([sys.executable, "-W", "ignore", "-c", FORK_AND_EXIT_WHILE_COMPILING], check=True, timeout=200)
