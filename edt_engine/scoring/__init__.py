"""How near a system's annotations are to the gold, and annotators' to each other."""

from edt_engine.scoring.ace_weights import AceWeights, load_weights
from edt_engine.scoring.agreement import Agreement, agreement
from edt_engine.scoring.results import PRF, Scores
from edt_engine.scoring.scorer import SCORE_NAMES, score, work_left

__all__ = [
    "PRF",
    "SCORE_NAMES",
    "AceWeights",
    "Agreement",
    "Scores",
    "agreement",
    "load_weights",
    "score",
    "work_left",
]
