"""`Reasoner`: a program that grows and is asked again and again."""

from collections.abc import Sequence

from ._answers import Answers
from ._child import take_child
from ._errors import Error, Json
from ._functions import Functions
from ._job import (
    Constants, Job, Minimality, Semantics, Source, checked_flags, checked_timeout, flags_of, time_limit_of)
from ._literals import Literals, TruthValues, literals_of, question_of, truth_of, truth_values
from ._queries import Verdict, read_verdict
from ._solving import Consequences, Subsets
from ._tables import Facts, fact_texts
from ._task import Task
from ._terms import Term, ValueLike
from ._turn import Turn

# Killing a reasoner that overruns its time limit loses all that it was told, so it gets longer than a single task.
_GRACE_SECONDS = 10.0


class Reasoner:
    """Grounding resumes where it stopped, and the solver keeps what it has learnt.

    After an error, a timeout or Ctrl-C it has the facts, parts and externals that it had before. `timeout` bounds each
    call that has none of its own.
    """

    def __init__(self, *program: Source, facts: Facts | None = None, constants: Constants | None = None,
                 functions: Functions | None = None, timeout: float | None = None, flags: Sequence[str] = ()) -> None:
        job = Job.of("reasoner", program, facts, constants, timeout, flags, functions)
        arguments, inputs = job.with_time_limit().arguments_and_inputs()
        self._functions = job.functions
        self._timeout = job.timeout
        self._turn = Turn()
        self._changes = 0
        self._child = take_child()
        try:
            self._do({"open": arguments, **inputs}, self._timeout)
        except BaseException:
            self.close()
            raise

    def ground(self, part: str, *arguments: ValueLike, timeout: float | None = None) -> None:
        """Grounds one instance of a part, such as `#program step(t).` with the argument 3."""
        if not isinstance(part, str):
            raise TypeError('ground takes a name and arguments, as in ground("step", 3); for terms use ground_parts')
        self.ground_parts([Term(part, *arguments)], timeout=timeout)

    def ground_parts(self, parts: Literals, *, timeout: float | None = None) -> None:
        """Grounds several instances in one step, such as `"step(3), check(3)"`."""
        self._change({"ground": [str(part) for part in literals_of(parts, "parts")]}, timeout)

    def add_facts(self, facts: Facts, *, timeout: float | None = None) -> None:
        """Adds facts, which every rule grounded so far sees."""
        self._change({"addFacts": fact_texts(facts)}, timeout)

    def set_external(self, atom: Term | str, value: bool | None) -> None:
        """Makes an `#external` atom true or false until it is set again. None leaves it free to be either."""
        text = _atom_text(atom)
        truth = None if value is None else truth_of(value, f"the value of {text}")
        self._change({"setExternal": text, "value": truth}, None)

    def release_external(self, atom: Term | str) -> bool:
        """Makes an `#external` atom false for good. It returns False, and changes nothing, for any other atom."""
        return bool(self._change({"releaseExternal": _atom_text(atom)}, None)["Released"])

    def solve(self, *, assume: TruthValues = (), externals: TruthValues = (), limit: int | None = None,
              semantics: Semantics | None = None, minimality: Minimality | None = None, supports: bool = False,
              consequences: Consequences | None = None, project: bool = False, ranked: bool = False,
              subsets: Subsets | None = None, timeout: float | None = None, flags: Sequence[str] = ()) -> Answers:
        """Streams the answers of the program as it is now. Any other use of the reasoner ends the stream.

        `assume` says which literals must be in an answer, and which must not. It holds for this search only, as do the
        values of `externals`.
        """
        seconds = self._seconds(timeout)
        options = flags_of(
            models=limit or 0, semantics=semantics, minimality=minimality, supports=supports, consequences=consequences,
            project=project, ranked=ranked, subsets=subsets, time_limit=time_limit_of(seconds))
        request: Json = {"solve": options + checked_flags(flags), **_conditions(assume, externals)}
        if seconds is None:
            request["answers"] = 1
        changes_then = self._changes

        def start() -> Task:
            if self._changes != changes_then:
                raise Error("the reasoner has changed since solve was called")
            return self._begin(request, seconds)

        self._child.process.require_usable()
        return Answers(start, None, self._turn)

    def ask(self, query: Term | str, *, assume: TruthValues = (), externals: TruthValues = (),
            semantics: Semantics | None = None, minimality: Minimality | None = None, timeout: float | None = None,
            flags: Sequence[str] = ()) -> Verdict:
        """Says whether a query holds in every answer of the program as it is now."""
        seconds = self._seconds(timeout)
        options = flags_of(semantics=semantics, minimality=minimality, time_limit=time_limit_of(seconds))
        request = {"ask": question_of(query, "query"), "flags": options + checked_flags(flags)}
        return read_verdict(self._do({**request, **_conditions(assume, externals)}, seconds), None)

    def close(self) -> None:
        """Ends the process."""
        self._child.process.close()

    def __enter__(self) -> "Reasoner":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def _seconds(self, timeout: float | None) -> float | None:
        return self._timeout if timeout is None else checked_timeout(timeout)

    def _begin(self, request: Json, seconds: float | None) -> Task:
        return Task(self._child, request, self._functions, seconds, _GRACE_SECONDS)

    def _change(self, request: Json, timeout: float | None) -> Json:
        seconds = self._seconds(timeout)
        return self._do({**request, "flags": flags_of(time_limit=time_limit_of(seconds))}, seconds, changes=True)

    def _do(self, request: Json, seconds: float | None, *, changes: bool = False) -> Json:
        self._child.process.require_usable()
        with self._turn:
            self._changes += changes
            task = self._begin(request, seconds)
            document = task.whole_output()
        task.warn()
        if task.failure is not None:
            raise task.failure
        return {} if isinstance(document, str) else document


def _atom_text(atom: Term | str) -> str:
    return str(Term.parse(question_of(atom, "atom")))


def _conditions(assume: TruthValues, externals: TruthValues) -> Json:
    return {"assume": _by_text(assume, "assume"), "externals": _by_text(externals, "externals")}


def _by_text(given: TruthValues, subject: str) -> dict[str, bool]:
    values: dict[str, bool] = {}
    for literal, holds in truth_values(given, subject):
        if values.setdefault(str(literal), holds) != holds:
            raise ValueError(f"{subject} has {literal} as both True and False")
    return values
