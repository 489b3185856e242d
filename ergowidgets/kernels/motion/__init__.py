"""Private: mean elements, and where they put the satellite."""
