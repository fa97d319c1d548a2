"""`solve` and `abduce`."""

from collections.abc import Sequence
from typing import Literal

from ._answers import Answers
from ._functions import Functions
from ._job import Constants, Job, Minimality, Raising, Semantics, Source
from ._literals import TruthValues, formula_of
from ._tables import Facts
from ._task import Command

Consequences = Literal["brave", "cautious"]
Subsets = Literal["minimal", "maximal"]


def solve(*program: Source, facts: Facts | None = None, constants: Constants | None = None,
          functions: Functions | None = None, limit: int | None = None, semantics: Semantics | None = None,
          minimality: Minimality | None = None, supports: bool = False, consequences: Consequences | None = None,
          project: bool = False, ranked: bool = False, subsets: Subsets | None = None, raising: Raising | None = None,
          timeout: float | None = None, flags: Sequence[str] = ()) -> Answers:
    """Streams the answers of a logic program: all of them, or the first `limit`."""
    job = Job.of("solve", program, facts, constants, timeout, flags, functions).with_raising(raising)
    return _answers_of(job.with_options(
        models=limit or 0, semantics=semantics, minimality=minimality, supports=supports, consequences=consequences,
        project=project, ranked=ranked, subsets=subsets))


def abduce(*program: Source, observe: TruthValues, facts: Facts | None = None, constants: Constants | None = None,
           functions: Functions | None = None, limit: int | None = None, new: int | None = None,
           semantics: Semantics | None = None, minimality: Minimality | None = None, timeout: float | None = None,
           flags: Sequence[str] = ()) -> Answers:
    """Streams the minimal explanations of an observation, such as `"wet, not rain"`.

    `new` bounds the individuals that the program does not name.
    """
    job = Job.of("abduce", program, facts, constants, timeout, flags, functions)
    return _answers_of(job.with_options(
        observe=formula_of(observe, "observe"), models=limit or 0, new=new, semantics=semantics, minimality=minimality))


def _answers_of(job: Job) -> Answers:
    # Most callers want one answer, so the search pauses after it. Under a timeout, a pause would use up its time.
    return Answers(lambda: Command(job, "json", pauses=job.timeout is None), job)
