"""Private: reading and writing files. Import the readers from `ergowidgets`.

A file is read in three steps:

1. `source` opens and decodes it, and words every error so that it names the file and the place.
2. `orbits`, `stations` or `horizon` tells the format from the content, never from the file's name.
3. A module of `satellite_formats`, `station_formats` or `horizon_formats` turns that format into records, with
   the tools of `reading`: tables, JSON, XML, columns, numbers, angles and dates.

To add a format, write one module that yields those records, and give it a line in step 2.
"""
