"""`Diagnoser`: what is likeliest, and what to measure next."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from ._conversation import Conversation, texts_of
from ._errors import Json
from ._functions import Functions
from ._job import Constants, Job, Minimality, Semantics, Source
from ._literals import Literals, TruthValues, literals_of, names_of, truth_of, truth_values
from ._results import Result
from ._tables import Facts
from ._terms import Term, all_printed, printed


@dataclass(frozen=True)
class Diagnosis:
    applied: tuple[Term, ...]
    """The names of its cr-rules."""

    probability: float
    """Its share among all diagnoses. For a posterior, the chance that all its faults are present."""

    def __str__(self) -> str:
        return f"{self.probability:.0%} {' '.join(map(str, self.applied)) or 'no fault'}"


@dataclass(frozen=True)
class Ranking(Result):
    """The state of a diagnosis. It is true if there is a diagnosis, even the one that nothing is wrong."""

    status: Literal["open", "identified", "indistinguishable", "inconsistent", "stopped"]
    diagnoses: tuple[Diagnosis, ...]
    """The likeliest first."""

    more: bool
    """Whether there are diagnoses beyond those."""

    suspects: dict[Term, float]
    """The probability of each cr-rule's name, the likeliest first."""

    next: Term | None
    """What to measure or replace. It is None once nothing can tell the diagnoses apart."""

    chance: float | None
    """The chance that `next` turns out to hold."""

    kind: Literal["test", "gauge", "replacement"] | None = None
    """What `next` is: an atom to test, a measurement with several values, or the cr-rule of a part to replace."""

    outcomes: dict[str, float] = field(default_factory=dict)
    """The chance of each result that `next` can have. Each key is a text for `Diagnoser.observe`."""

    exact: bool = True
    """Whether the probabilities are exact. If not, each may be off by as much as `margin`."""

    margin: float = 0.0
    count: int | None = None
    """How many diagnoses there are, if that is known."""

    evidence: float | None = None
    """For a posterior, the chance beforehand of the symptoms and the results."""

    def __bool__(self) -> bool:
        return bool(self.diagnoses) or self.status not in ("inconsistent", "stopped")


class Diagnoser:
    """A diagnosis in a process of its own, narrowed by one measurement after another."""

    def __init__(self, *program: Source, facts: Facts | None = None, constants: Constants | None = None,
                 functions: Functions | None = None, limit: int | None = 10, semantics: Semantics | None = None,
                 minimality: Minimality | None = None, timeout: float | None = None, flags: Sequence[str] = (),
                 posterior: bool = False) -> None:
        job = Job.of("diagnose", program, facts, constants, timeout, flags, functions)
        self._job = job.with_options(models=limit or 0, semantics=semantics, minimality=minimality, posterior=posterior)
        self._conversation = Conversation(self._job.with_options(interactive=True))
        self.ranking = self._read(self._conversation.exchange(None))
        """The latest ranking."""

    @property
    def diagnoses(self) -> tuple[Diagnosis, ...]:
        return self.ranking.diagnoses

    @property
    def next(self) -> Term | None:
        return self.ranking.next

    def observe(self, atoms: TruthValues, holds: bool = True) -> Ranking:
        """Reports measurements: atoms and whether they hold, a dict of both, or a text such as `"radio, not socket"`.

        A result that contradicts everything raises `Refused` and changes nothing.
        """
        holds = truth_of(holds, "holds")
        if isinstance(atoms, str) and holds:
            return self._tell({"observe": atoms})
        if holds:
            results = truth_values(atoms, "observe")
        else:
            results = [(atom, False) for atom in literals_of(atoms, "observe with holds=False")]
        return self._tell({"observe": [str(atom) if held else f"not {atom}" for atom, held in results]})

    def skip(self, atoms: Literals) -> Ranking:
        """Says that these cannot be measured or replaced."""
        return self._tell({"skip": texts_of(names_of(atoms, "skip"))})

    def undo(self) -> Ranking:
        """Takes back the last `observe` or `skip`."""
        return self._tell({"undo": True})

    def close(self) -> None:
        self._conversation.close()

    def __enter__(self) -> "Diagnoser":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def _repr_html_(self) -> str:
        return self.ranking._repr_html_()

    def _tell(self, message: Json) -> Ranking:
        self.ranking = self._read(self._conversation.exchange(message))
        return self.ranking

    def _read(self, reply: Json) -> Ranking:
        probe = reply["Probe"]
        return Ranking(
            reply, self._job.with_options(observe=", ".join(reply["Observed"]) or None),
            status=reply["Status"],
            diagnoses=tuple(map(_read_diagnosis, reply["Diagnoses"])),
            more=reply["More"],
            suspects={printed(one["Name"]): one["Probability"] for one in reply["Suspects"]},
            next=None if reply["Next"] is None else printed(reply["Next"]),
            chance=None if probe is None else probe["ChanceTrue"],
            kind=None if probe is None else probe["Kind"],
            outcomes={} if probe is None else {one["Observe"]: one["Chance"] for one in probe["Outcomes"]},
            exact=reply["Exact"],
            margin=reply["Margin"],
            count=reply["Count"],
            evidence=reply.get("Evidence"))


def _read_diagnosis(diagnosis: Json) -> Diagnosis:
    return Diagnosis(all_printed(diagnosis["Applied"]), diagnosis["Probability"])
