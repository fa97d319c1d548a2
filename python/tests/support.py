import os
import time
from collections.abc import Callable
from pathlib import Path

from crprolog import _child

REPOSITORY = Path(__file__).resolve().parents[2]
EXAMPLES = REPOSITORY / "examples"

ENDLESS = "{ p(1..80) }."

# Pigeons that do not fit their holes: there is no answer, and no solver proves that in a lifetime.
HOPELESS = "1 { in(P,1..24) } 1 :- P = 1..25. :- in(P,H), in(Q,H), P < Q."


def running() -> dict[int, int]:
    """The parent of each process that has not ended."""
    parents = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, parent = stat.read_text().rpartition(")")[2].split()[:2]
        except OSError:
            continue
        if state != "Z":
            parents[int(stat.parent.name)] = int(parent)
    return parents


def children(parent: int) -> list[int]:
    return [process for process, its_parent in running().items() if its_parent == parent]


def busy_children() -> list[int]:
    """This process's children, but for those that are kept for the next call."""
    kept = {child.process.id for child in _child._idle}
    return [process for process in children(os.getpid()) if process not in kept]


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
