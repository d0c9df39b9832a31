"""Metrics on sets of trajectories: T-GOSPA and OSPA(2)."""
