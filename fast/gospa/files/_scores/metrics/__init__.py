"""A module for each metric. To add one, give its `metric.Metric` a row in `METRICS`."""

from . import ospa2, sets, tgospa

# By their names for --metric.
METRICS = {"gospa": sets.GOSPA, "ospa": sets.OSPA, "tgospa": tgospa.METRIC, "ospa2": ospa2.METRIC}
