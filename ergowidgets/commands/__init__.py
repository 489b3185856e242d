"""Private: what the command line runs."""
