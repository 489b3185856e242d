"""Private: what every panel is built on."""
