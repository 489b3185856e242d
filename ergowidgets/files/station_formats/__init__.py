"""The formats that `read_stations` takes, one a module. Each yields the `StationEntry` records of `entry`."""
