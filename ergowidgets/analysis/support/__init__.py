"""Private: what the questions share: argument checks, the kernels' records, and warnings."""
