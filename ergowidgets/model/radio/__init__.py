"""The values of a radio link."""
