"""Asking a candidate, judging its answers and explaining the wrong ones."""
