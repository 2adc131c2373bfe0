"""What pip installs as `predsub`. It is outside the package, which would take long to import."""

import os
import signal
import sys


def run(command: str) -> None:
    """Replaces this process with the command."""
    # Python ignores these signals, and the command would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the command never uses its pool
    if not os.path.exists("/proc/self/exe"):  # by which the loader finds the libraries
        os.environ["LD_ORIGIN_PATH"] = os.path.dirname(command)
    os.execv(command, [command, *sys.argv[1:]])


def main() -> None:
    run(os.path.join(os.path.dirname(os.path.abspath(__file__)), "predsub", "_native", "predsub"))
