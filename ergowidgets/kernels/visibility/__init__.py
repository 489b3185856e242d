"""Private: where a station is, and the rule for what it sees."""
