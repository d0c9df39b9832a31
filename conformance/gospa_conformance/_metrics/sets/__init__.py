"""GOSPA and OSPA, the metrics on sets of points."""
