"""Plain data: what is scheduled, and the result."""
