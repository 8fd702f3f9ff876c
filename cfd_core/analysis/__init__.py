"""Figures derived from schedules: measures, fronts and control charts."""
