import faulthandler
import signal
import sys

import pytest

# Its helpers assert too, and their failures should show the values.
pytest.register_assert_rewrite("support")

_SECONDS_TO_EXIT = 120


def _heed_ctrl_c():
    """A background job inherits an ignored SIGINT, and would hand it on to its children."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup():
    _heed_ctrl_c()


@pytest.hookimpl(trylast=True)
def pytest_unconfigure():
    """Python would wait for ever for a thread or a pool that a failed test left stuck."""
    faulthandler.dump_traceback_later(_SECONDS_TO_EXIT, exit=True, file=sys.__stderr__)
