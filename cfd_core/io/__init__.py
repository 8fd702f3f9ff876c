"""Reading users' files, and saving their work."""
