"""The Learn page: a module for each step."""
