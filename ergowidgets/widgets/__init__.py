"""Private: controls and panels. Import the panels from `ergowidgets`."""
