"""The Perioperative page."""
