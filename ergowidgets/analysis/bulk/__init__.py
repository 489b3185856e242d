"""Private: work that is too large for one call, cut into blocks for this machine or into tasks for Dask."""
