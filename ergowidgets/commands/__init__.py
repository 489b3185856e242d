"""Private: what the command line runs.

Each command is a module, such as `ratio`, that declares its own arguments, reads them into a record,
and ends in a `COMMAND`. To add one, write such a module and list its `COMMAND` in `ergowidgets.cli`.

Every command's module is imported at each start, even for `--help`. So it imports the analysis and the readers only
inside the functions that use them.
"""
