"""Private: whole pictures, one for each kind of panel."""
