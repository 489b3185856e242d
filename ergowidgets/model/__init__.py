"""Private: the immutable values. Import them from `ergowidgets`."""
