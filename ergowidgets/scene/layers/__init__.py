"""Private: the things that are drawn, each with its shaders."""
