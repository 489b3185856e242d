"""Private: areas of the ground, Earth's coasts and countries, and the cells of a map."""
