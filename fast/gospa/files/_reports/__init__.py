"""Scores as text, as a plot, and as CSV and JSON."""
