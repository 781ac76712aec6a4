"""Scenarios beside each other, and the questions that planners ask of a plan."""

from spcp.compare.comparison import Comparison, Measure, compare

__all__ = ["Comparison", "Measure", "compare"]
