"""Counts the floating-point instructions of the compiled kernels, on x86. Run it through speed.py."""

import re

from ergowidgets.kernels.backends import choice as backends
from ergowidgets.kernels.backends import numba_circle, numba_ellipse, numba_rings

for name, kernel in (
    ("ellipse float64", numba_ellipse.ellipse_ratios),
    ("circle float64", numba_circle.circle_ratios),
    ("rings", numba_rings._fill_shares),
):
    backends.load_kernel(name)
    assembly = kernel.inspect_asm(kernel.signatures[0])
    packed, scalar = (len(re.findall(rf"\bv(?:fn?m\w+|mul|div|sqrt){kind}d\b", assembly)) for kind in "ps")
    print(f"  {name}: {packed} vector and {scalar} scalar multiplications, divisions and roots")
