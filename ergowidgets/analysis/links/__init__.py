"""Private: the questions about where in a station's sky the time is spent, and how much data that carries."""
