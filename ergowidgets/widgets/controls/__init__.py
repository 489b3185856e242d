"""Private: sliders, menus and lists, which propose changes to a panel."""
