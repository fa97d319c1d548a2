"""`Answer`, and the iterator that gives answers one by one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ._errors import Error, Json, Message, Stopped
from ._job import Job
from ._results import framed, page_of, require_job, table
from ._task import Task
from ._terms import Term, Value, all_printed
from ._turn import Turn


@dataclass(frozen=True)
class Answer:
    """An answer set or an abductive explanation. Iterating it gives its literals, and `in` takes a term or its text."""

    literals: tuple[Term, ...]
    applied: tuple[Term, ...] = ()
    """The names of the cr-rules that were applied."""

    costs: tuple[int, ...] = ()
    """The cost at each level of the weak constraints, the most important first."""

    def rows(self, predicate: str) -> list[tuple[Value, ...]]:
        """The arguments of each literal of a predicate, such as `"edge"` or `"-holds"`."""
        name, negated = predicate.removeprefix("-"), predicate.startswith("-")
        rows = [literal.arguments for literal in self.literals if literal.name == name and literal.negated == negated]
        if not rows and ("/" in name or "(" in name):
            raise ValueError(f'rows takes the bare name of a predicate, such as "edge", and not {predicate!r}')
        return rows

    def __contains__(self, literal: Term | str) -> bool:
        if literal is not None and not isinstance(literal, (Term, str)):
            raise TypeError(f"an answer holds terms, and {literal!r} is neither a Term nor its text")
        return (Term.parse(literal) if isinstance(literal, str) else literal) in self.literals

    def __iter__(self) -> Iterator[Term]:
        return iter(self.literals)

    def __str__(self) -> str:
        return " ".join(map(str, self.literals))

    def _repr_html_(self) -> str:
        holds = self.literals or ["nothing"]
        return table([("Holds", holds), ("Applied cr-rules", self.applied), ("Cost", self.costs)])


class Answers(Iterator[Answer]):
    """Answers as they are found. It is true if there is an answer, and finding that out takes none of them away.

    The search starts at the first `next` or test of truth, and ends when this is exhausted, closed or dropped.
    """

    def __init__(self, start: Callable[[], Task], job: Job | None, turn: Turn | None = None) -> None:
        self._start = start
        self._job = job
        self._turn = turn or Turn()
        self._task: Task | None = None
        self._is_over = False
        self._has_answer: bool | None = None
        self._peeked: Answer | None = None
        self.json: Json = {}
        """Once exhausted: the command's JSON document, without its witnesses."""

    @property
    def complete(self) -> bool:
        """Whether every answer has been given."""
        return bool(self.json.get("Models", {}).get("More") == "no")

    @property
    def raised(self) -> dict[str, int]:
        """Once exhausted: the value that `raising` found."""
        return dict(self.json.get("Raised") or {})

    @property
    def messages(self) -> tuple[Message, ...]:
        """The warnings and notes so far."""
        return () if self._task is None else tuple(self._task.messages)

    def __next__(self) -> Answer:
        with self._turn:
            answer = self._peeked or self._advance()
            self._peeked = None
        if answer is None:
            raise StopIteration
        return answer

    def __bool__(self) -> bool:
        with self._turn:
            if self._has_answer is None:
                self._peeked = self._advance()
        if self._has_answer is None:
            raise Error("this search was closed or stopped before it was known whether there is an answer")
        return self._has_answer

    def __contains__(self, answer: object) -> bool:
        if not isinstance(answer, Answer):
            raise TypeError("these are answers, not literals; test one of them, or use ask")
        return any(answer == other for other in self)

    def close(self) -> None:
        """Ends the search."""
        self._is_over = True
        self._peeked = None
        if self._task is not None:
            self._task.close()

    def html(self) -> str:
        """The report of `--format html`, as a whole page. This runs the task again."""
        return page_of(require_job(self._job), warns=self._task is None)[0]

    def __enter__(self) -> "Answers":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __repr__(self) -> str:
        source = "Reasoner.solve" if self._job is None else self._job.command
        return f"<answers of crprolog.{source}; iterate to get them>"

    def _repr_html_(self) -> str:
        if self._job is None:
            return table([("Answers", ["iterate to get them"])])
        return framed(*page_of(self._job, warns=self._task is None))

    def _advance(self) -> Answer | None:
        if self._is_over:
            return None
        try:
            if self._task is None:
                self._task = self._start()
            return self._read(self._task)
        except BaseException:
            self.close()
            raise

    def _read(self, task: Task) -> Answer | None:
        while (output := task.next_output()) is not None:
            if "Witness" in output:
                task.warn()
                self._has_answer = True
                return read_answer(output["Witness"])
            self.json = output.get("Result", self.json)
        self._is_over = True
        task.warn()
        unproven = self.json["Call"][-1].get("Unproven") if self.json.get("Call") else None
        if isinstance(task.failure, Stopped) and unproven is not None:
            task.failure.partial = read_answer(unproven)
        if task.failure is not None or not self.json:
            raise task.failure or task.unexpected_end()
        self._has_answer = bool(self._has_answer)
        return None


def read_answer(witness: Json) -> Answer:
    applied = all_printed(witness.get("Applied", ()))
    return Answer(all_printed(witness["Value"]), applied, tuple(witness.get("Costs", ())))
