"""From tracks to frames: one grid of runs and times, and each input laid out on it."""
