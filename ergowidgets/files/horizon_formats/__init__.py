"""The formats that `read_horizon` takes, one a module. Each yields the `MaskPoint` records of `point`."""
