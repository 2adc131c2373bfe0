"""`python -m predsub` is the command. pip installs it as `predsub` too."""

import os
import signal
import sys

from ._places import program


def main() -> None:
    command = program("predsub")
    # Python ignores these signals, and the command would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(command, [command, *sys.argv[1:]])


if __name__ == "__main__":
    main()
