"""The problem, its plans and its errors. Nothing here knows the rest of spcp."""

from spcp.model.errors import InfeasibleError, InputError, Stopped
from spcp.model.evaluation import Evaluation, evaluate
from spcp.model.problem import ALL_SITES, Problem
from spcp.model.run import UNWATCHED, Outcome, Run, Update, Watch
from spcp.model.sites import LeftOut, Sites, SiteStatus
from spcp.model.solution import Progress, Solution, Status

__all__ = [
    "ALL_SITES",
    "UNWATCHED",
    "Evaluation",
    "InfeasibleError",
    "InputError",
    "LeftOut",
    "Outcome",
    "Problem",
    "Progress",
    "Run",
    "SiteStatus",
    "Sites",
    "Solution",
    "Status",
    "Stopped",
    "Update",
    "Watch",
    "evaluate",
]
