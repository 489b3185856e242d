"""Private: propagates a mean orbit, and finds when it is in view. See "Forecasts" in docs/method.md."""
