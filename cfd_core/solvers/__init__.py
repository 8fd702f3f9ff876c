"""Methods that choose a job order."""
