"""Private: plain numbers in radians, on three backends. Nothing here validates."""
