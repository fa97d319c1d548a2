"""`python -m crprolog` is the command, for an environment whose folder of commands is not on the PATH."""

import os
import signal
import subprocess
import sys

from ._command import command_path
from ._errors import Error


def main() -> None:
    try:
        command = command_path()
    except Error as missing:
        sys.exit(f"crprolog: error: {missing}")
    if os.name != "nt":
        os.execv(command, ["crprolog", *sys.argv[1:]])

    # Windows cannot replace a process. Ctrl-C reaches the command too, which then ends in order.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call([command, *sys.argv[1:]], env={**os.environ, "CRPROLOG_PARENT": str(os.getpid())}))


if __name__ == "__main__":
    main()
