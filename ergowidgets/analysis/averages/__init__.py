"""Private: time averages of functions of position."""
