"""Private: what the questions share: argument checks, the kernels' records, forecasts and warnings."""
