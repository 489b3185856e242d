"""Private: the lengths of passes and of the gaps between them. See "Gaps" in docs/method.md."""
