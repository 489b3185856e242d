"""Private: long-run shares of time as arcs on circles of latitude, for networks, terrain and patterns."""
