"""Private: file readers. Import them from `ergowidgets`."""
