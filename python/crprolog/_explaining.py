"""`explain`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ._answers import Answer, read_answer
from ._errors import Json
from ._functions import Functions
from ._job import Constants, Job, Minimality, Raising, Semantics, Source
from ._literals import question_of
from ._results import Result, result_of
from ._tables import Facts
from ._terms import Term, Value, printed, value_of


@dataclass(frozen=True)
class Rule:
    """One instance of a statement of the program."""

    file: str
    line: int
    text: str
    """The statement as it was written."""

    ground: str
    """The statement with the values of its variables."""

    bindings: dict[str, Value]

    def __str__(self) -> str:
        return f"{self.file}:{self.line}  {self.ground}"


@dataclass(frozen=True)
class Reason:
    """A step of an explanation, with the steps that it rests on."""

    kind: str
    text: str
    literal: Term | None
    rule: Rule | None
    children: tuple["Reason", ...]


@dataclass(frozen=True)
class Explanation(Result):
    """Why there is no answer, or why a literal or a cr-rule is or is not in one."""

    finding: str
    summary: str
    answers: tuple[Answer, ...]
    reasons: tuple[Reason, ...]
    conflict: tuple[Rule, ...]
    repairs: tuple[tuple[Rule, ...], ...]
    """Each is a smallest set of statements without which the program has an answer."""

    caveats: tuple[str, ...]
    """How the explanation falls short, if it does."""

    def __str__(self) -> str:
        lines = [self.summary, *_outline(self.reasons, "")]
        for number, repair in enumerate(self.repairs, 1):
            lines.append(f"Repair {number}: give up {' and '.join(map(str, repair))}")
        lines += [f"Incomplete. {caveat}" for caveat in self.caveats]
        return "\n".join(lines)


def explain(*program: Source, why: Term | str | None = None, why_not: Term | str | None = None,
            answer: int | None = None, facts: Facts | None = None, constants: Constants | None = None,
            functions: Functions | None = None, repairs: int | None = None, semantics: Semantics | None = None,
            minimality: Minimality | None = None, raising: Raising | None = None, timeout: float | None = None,
            flags: Sequence[str] = ()) -> Explanation:
    """Explains a conflict, an answer, or one literal or cr-rule. `answer` counts the answers of `solve` from 1."""
    job = Job.of("explain", program, facts, constants, timeout, flags, functions).with_raising(raising)
    job = job.with_options(
        why=None if why is None else question_of(why, "why"),
        why_not=None if why_not is None else question_of(why_not, "why_not"),
        answer=answer, repairs=repairs, semantics=semantics, minimality=minimality)
    return result_of(job, _read_explanation)


def _outline(reasons: Sequence[Reason], indent: str) -> Iterator[str]:
    for reason in reasons:
        yield indent + reason.text + (f"  ({reason.rule.file}:{reason.rule.line})" if reason.rule else "")
        yield from _outline(reason.children, indent + "  ")


def _read_explanation(document: Json, job: Job) -> Explanation:
    return Explanation(
        document, job, document["Finding"], document.get("Summary", ""),
        answers=tuple(map(read_answer, document.get("Answers", ()))),
        reasons=tuple(map(_read_reason, document.get("Reasons", ()))),
        conflict=tuple(map(_read_rule, document.get("Conflict", ()))),
        repairs=tuple(tuple(map(_read_rule, repair)) for repair in document.get("Repairs", ())),
        caveats=tuple(document["Caveats"]))


def _read_reason(entry: Json) -> Reason:
    literal = printed(entry["Literal"]) if "Literal" in entry else None
    rule = _read_rule(entry["Rule"]) if "Rule" in entry else None
    return Reason(entry["Kind"], entry["Text"], literal, rule, tuple(map(_read_reason, entry.get("Children", ()))))


def _read_rule(rule: Json) -> Rule:
    bindings = {variable: value_of(text) for variable, text in rule["Bindings"].items()}
    return Rule(rule["File"], rule["Line"], rule["Text"], rule["Ground"], bindings)
