"""Experiments made of many solves or simulated runs."""
