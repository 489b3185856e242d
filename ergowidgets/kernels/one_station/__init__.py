"""Private: the long-run view ratio of one station with no terrain, as a single integral."""
