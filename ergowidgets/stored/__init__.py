"""Private: opens what earlier releases stored."""
