"""A study's tables beside the paper's, its charts and its downloads."""
