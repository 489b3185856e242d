"""Private: the search for the Walker pattern that leaves no hole. See "The best pattern" in docs/method.md."""
