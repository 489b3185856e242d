"""The formats that `read_orbits` takes, one a module. Each yields the `SatelliteEntry` records of `entry`."""
