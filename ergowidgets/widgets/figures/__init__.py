"""Private: headlines, tables and 2-D charts, which show a panel's answer."""
