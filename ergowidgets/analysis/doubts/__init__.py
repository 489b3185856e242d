"""Private: when an answer would mislead, and the words that say so. Each `why_` function gives empty text if not."""
