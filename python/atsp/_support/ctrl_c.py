"""Putting Ctrl-C off for a moment, and seeing that it is not lost."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

_Handler = Callable[[int, FrameType | None], Any]


def _replaceable_handler() -> _Handler | None:
    """None where Ctrl-C does not reach this thread's Python code."""
    handler = signal.getsignal(signal.SIGINT)
    is_main = threading.current_thread() is threading.main_thread()
    return handler if is_main and callable(handler) else None


@contextmanager
def ctrl_c_held(*, only_once: bool = False) -> Iterator[None]:
    """Delivers a Ctrl-C after the block, not inside it.

    An interrupted `Thread.start` leaves it unknown whether the thread runs, and an interrupted
    `Thread.join` can mark a running thread as ended. With `only_once`, a second Ctrl-C gets
    through, which a block needs if it may wait for ever.
    """
    if (handler := _replaceable_handler()) is None:
        yield
        return
    frames: list[FrameType | None] = []

    def hold(number: int, frame: FrameType | None) -> None:
        if only_once and frames:
            frames.clear()
            handler(number, frame)
        else:
            frames.append(frame)

    signal.signal(signal.SIGINT, hold)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if frames:
            handler(signal.SIGINT, frames[0])


@contextmanager
def ctrl_c_heeded() -> Iterator[None]:
    """A block in which Ctrl-C was pressed ends in a KeyboardInterrupt, whatever became of it.

    Compiled code that calls back into Python may drop that exception or raise another for it,
    and Python itself only prints one that lands in a finalizer.
    """
    if (handler := _replaceable_handler()) is None:
        yield
        return
    was_pressed, report = False, sys.unraisablehook

    def note(number: int, frame: FrameType | None) -> None:
        nonlocal was_pressed
        try:
            handler(number, frame)
        except KeyboardInterrupt:
            was_pressed = True
            raise

    def report_others(unraisable: sys.UnraisableHookArgs) -> None:
        if not (was_pressed and unraisable.exc_type is KeyboardInterrupt):
            report(unraisable)

    try:
        sys.unraisablehook = report_others
        signal.signal(signal.SIGINT, note)
        yield
    except BaseException as error:
        if isinstance(error, KeyboardInterrupt) or not was_pressed:
            raise
    finally:
        sys.unraisablehook = report
        signal.signal(signal.SIGINT, handler)
    if was_pressed:
        raise KeyboardInterrupt from None
