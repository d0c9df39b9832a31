"""From tables to tracks: which column is which, and a checked state for each row."""
