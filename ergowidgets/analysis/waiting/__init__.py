"""Private: the questions about when, and not only for how long."""
