"""Private: follows the mean orbit through a span, and finds when it is in view."""
