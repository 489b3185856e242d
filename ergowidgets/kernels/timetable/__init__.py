"""Private: every pass of a real satellite, to the second. See "Timetables" in docs/method.md."""
