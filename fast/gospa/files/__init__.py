"""Scoring trackers from their files, data frames or Stone Soup tracks."""

from ._results import Scores
from ._scoring import ScoreWarning, score

__all__ = ["ScoreWarning", "Scores", "score"]
