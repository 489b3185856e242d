from pathlib import Path

from ergowidgets import kernels
from ergowidgets.kernels.backends import numba_circle
from ergowidgets.kernels.backends.jit import source_key


def test_a_change_in_a_subfolder_changes_the_key(tmp_path):
    formula = tmp_path / "rings" / "deeper" / "formula.py"
    formula.parent.mkdir(parents=True)
    formula.write_text("x = 1")
    before = source_key(tmp_path)
    formula.write_text("x = 2")
    assert source_key(tmp_path) != before


def test_the_cache_is_named_by_the_key_of_all_the_kernels():
    assert numba_circle.circle_ratios.py_func.__qualname__.endswith(source_key(Path(kernels.__file__).parent))
