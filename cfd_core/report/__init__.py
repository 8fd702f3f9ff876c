"""Charts, the live panels and exported files."""
