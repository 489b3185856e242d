"""Private: the canvas, geometry and materials, with each workaround that pythreejs needs."""
