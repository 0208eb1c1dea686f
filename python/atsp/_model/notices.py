"""Warnings about a solve that goes on. The command shows them as notes."""

from __future__ import annotations

import sys
import warnings


class SolveWarning(UserWarning):
    """The solve did not go quite as it was asked to."""


def give_notice(message: str) -> None:
    """The warning names the caller's own line, however deep in the package it arises."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("atsp."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SolveWarning, stacklevel=level)
