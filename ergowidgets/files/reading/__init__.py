"""Tools that every format shares. None of them knows what a satellite or a station is.

Containers: `archives`, `json_records`, `markup`, and `tables` with its `rows`, `delimited` text and `workbooks`.
Headers: `columns` and `units`. Cells: `numbers`, `angles` and `dates`.

A cell is typed as `object`, since a workbook or JSON may put anything there. A tool for cells raises a plain
`ValueError`, and its caller adds the file and the place with `Source.at`.
"""
