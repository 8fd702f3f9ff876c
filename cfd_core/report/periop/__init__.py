"""Words, tables and charts for the perioperative what-if."""
