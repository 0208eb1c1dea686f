"""The words that an option may be."""

from typing import Literal

Method = Literal["auto", "assignment", "cuts", "paper", "heuristic"]
FleetMethod = Literal["auto", "cuts", "pricing", "heuristic"]
Objective = Literal["cost", "duration", "finish", "penalties", "bottleneck"]
Unit = Literal["seconds", "minutes", "hours"]
