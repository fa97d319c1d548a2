"""Where the native command is."""

import functools
import os
import shutil
from pathlib import Path

from ._errors import Error

_PACKAGE = Path(__file__).resolve().parent
_NAME = "crprolog.exe" if os.name == "nt" else "crprolog"


def command_path() -> str:
    """The native command that this package runs."""
    return os.environ.get("CRPROLOG_COMMAND") or _installed_command()


@functools.cache
def _installed_command() -> str:
    # A command that is a whole folder lies within the package. pip puts a single executable in PREFIX/bin, with the
    # package in PREFIX/lib/pythonX.Y/site-packages or, under --target, in PREFIX.
    folders = [_PACKAGE / "_native", *(prefix / "bin" for prefix in _PACKAGE.parents[:4])]
    for folder in folders:
        if (folder / _NAME).is_file():
            return str(folder / _NAME)
    found = _on_the_path()
    if found is None:
        raise Error(
            "the crprolog command is missing. This package has none for this platform, so install it "
            "(dotnet tool install CrProlog.Tool --global), or set CRPROLOG_COMMAND to its path")
    return found


def _on_the_path() -> str | None:
    # Given a bare name, shutil.which would search the current folder first on Windows.
    folders = [*os.get_exec_path(), os.path.expanduser(os.path.join("~", ".dotnet", "tools"))]
    names = [_NAME, "crprolog.cmd"] if os.name == "nt" else [_NAME]
    candidates = (os.path.join(folder, name) for folder in folders if os.path.isabs(folder) for name in names)
    return next(filter(None, map(shutil.which, candidates)), None)
