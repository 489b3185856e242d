"""Private: the questions, which turn values into kernel calls. Import them from `ergowidgets`."""
