"""Private: the questions about a whole area: how well it is covered, and by how few satellites it can be."""
