"""Private: runs the formulae on NumPy, Numba or CuPy, and chooses among them."""
