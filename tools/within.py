"""Runs a program that the system ends after some seconds: python within.py SECONDS PROGRAM ...

Cargo has no time-out for tests, and macOS has no `timeout`.
"""

import os
import signal
import sys

if __name__ == "__main__":
    seconds, *command = sys.argv[1:]
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGALRM})
    # The alarm outlives the change of program.
    signal.alarm(int(seconds))
    os.execvp(command[0], command)
