"""Private: arrays that only pictures need. Nothing here draws."""
