"""Choosing a case log, and showing what it records."""
