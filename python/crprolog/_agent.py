"""`Agent`: the observe-think-act loop."""

import operator
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ._conversation import Conversation, texts_of
from ._errors import Json
from ._functions import Functions
from ._job import Constants, Job, Minimality, Semantics, Source
from ._literals import Literals, TruthValues, fluents_of, literals_of, names_of, sequence_of
from ._results import table
from ._tables import Facts, Table, fact_texts
from ._terms import Term, all_printed, is_truth_value, printed, split

_TRUTH = {"yes": True, "no": False}
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')


@dataclass(frozen=True)
class Cause:
    """Part of the explanation of a surprise: an unreported action, a default that was given up, or a cr-rule."""

    kind: Literal["action", "default", "rule"]
    term: Term
    steps: range | None = None
    """For an action: the steps at which it may have happened."""

    def __str__(self) -> str:
        if self.steps is None:
            what = "an exception to the default" if self.kind == "default" else "the cr-rule"
            return f"{what} {self.term}"
        if len(self.steps) == 1:
            return f"{self.term} at step {self.steps[0]}"
        return f"{self.term} between steps {self.steps[0]} and {self.steps[-1]}"


@dataclass(frozen=True)
class Reply:
    """What the agent makes of a message."""

    step: int
    next: Term | None
    """The action to do now. Report it as `happened` once it is done."""

    goal: tuple[Term, ...]
    plan: tuple[Term, ...]
    replanned: bool
    achieved: tuple[tuple[Term, ...], ...]
    blocked: tuple[tuple[Term, ...], ...]
    causes: tuple[tuple[Cause, ...], ...]
    """After a surprise: each explanation of it, the likeliest first."""

    assuming: tuple[Term, ...]
    look: tuple[Term, ...]
    """The fluents to observe before the next step: an outcome that it depends on, or what it assumes or hopes."""

    beliefs: dict[Term, bool | None]
    """For each literal of `ask`: True, False, or None if it is not known."""

    complete: bool
    """False if the `deadline` cut the thinking short."""

    dropped: tuple[str, ...]
    """Why messages that were kept past a deadline have since been refused."""

    json: Json = field(repr=False, compare=False)

    hoping: tuple[Term, ...] = ()
    """With `hope`: the events or cr-rules that the plan counts on."""

    answers: dict[str, bool | None] = field(default_factory=dict)
    """For each text of `query`: True, False, or None if it is not known."""

    def _repr_html_(self) -> str:
        return table([
            ("Step", [self.step]),
            ("Surprise", [" and ".join(map(str, cause)) for cause in self.causes]),
            ("Achieved", [", ".join(map(str, goal)) for goal in self.achieved]),
            ("Blocked", [", ".join(map(str, goal)) for goal in self.blocked]),
            ("Goal", self.goal),
            ("Plan", self.plan),
            ("Assuming", self.assuming),
            ("Hoping for", self.hoping),
            ("Look at", self.look),
            ("Next", [self.next] if self.next else []),
            ("Beliefs", [f"{literal}: {word}" for literal, word in self.json.get("Beliefs", {}).items()])])


class Agent:
    """An agent in a process of its own, on an action description, a logic program, or a PDDL domain and problem.

    `deadline` bounds the thinking about each message, and the agent goes on. `timeout` bounds the wait for a reply, and
    ends the agent.
    """

    def __init__(self, *knowledge: Source, facts: Facts | None = None, constants: Constants | None = None,
                 functions: Functions | None = None, history: "str | os.PathLike[str] | None" = None,
                 explore: bool = False, deadline: float | None = None, max_steps: int | None = None,
                 semantics: Semantics | None = None, minimality: Minimality | None = None, actions: str | None = None,
                 events: str | None = None, timeout: float | None = None, flags: Sequence[str] = (),
                 hope: bool = False, parallel: bool = False) -> None:
        job = Job.of("agent", knowledge, facts, constants, timeout, flags, functions).with_options(
            history=None if history is None else os.fspath(history),
            deadline=None if deadline is None else f"{deadline:f}",
            explore=explore, actions=actions, events=events, max_steps=max_steps, semantics=semantics,
            minimality=minimality, hope=hope, parallel=parallel)
        self._conversation = Conversation(job)
        self.reply = _read_reply(self._conversation.exchange({}))
        """The latest reply. At first it is where a stored history left off."""

    def tell(self, *, happened: Literals = (), failed: Literals = (), observe: TruthValues = (),
             learn: Literals | Mapping[str, Table] = (), goal: TruthValues = (), priority: int | None = None,
             drop: TruthValues = (), ask: Literals = (), keep: TruthValues = (),
             query: str | Sequence[str] = ()) -> Reply:
        """Sends one message. One that is impossible or names something unknown raises `Refused` and changes nothing."""
        parts = {
            "learn": _learnt_facts(learn),
            "happened": texts_of(sequence_of(happened, "happened")),
            "failed": texts_of(literals_of(failed, "failed")),
            "observe": texts_of(fluents_of(observe, "observe")),
            "drop": texts_of(fluents_of(drop, "drop")),
            "keep": texts_of(fluents_of(keep, "keep")),
            "goal": texts_of(fluents_of(goal, "goal")),
            "ask": texts_of(names_of(ask, "ask")) + ([query] if isinstance(query, str) else list(query)),
        }
        message: Json = {key: texts for key, texts in parts.items() if texts}
        if priority is not None:
            message["priority"] = operator.index(priority)
        self.reply = _read_reply(self._conversation.exchange(message))
        return self.reply

    def close(self) -> None:
        """Ends the process. Every message that was answered is already in the history file."""
        self._conversation.close()

    def __enter__(self) -> "Agent":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def _repr_html_(self) -> str:
        return self.reply._repr_html_()


def _learnt_facts(learn: Literals | Mapping[str, Table]) -> list[str]:
    if isinstance(learn, Mapping) and not all(map(is_truth_value, learn.values())):
        return fact_texts(learn)
    return texts_of(literals_of(learn, "learn"))


def _read_goal(text: str | None) -> tuple[Term, ...]:
    return all_printed(literal.strip() for literal in split(text or ""))


def _read_cause(cause: Json) -> Cause:
    if "Action" in cause:
        return Cause("action", printed(cause["Action"]), range(cause["From"], cause["To"] + 1))
    if "Default" in cause:
        return Cause("default", printed(cause["Default"]))
    return Cause("rule", printed(cause["Rule"]))


def _is_query(text: str) -> bool:
    """A printed literal has spaces only inside its strings."""
    return " " in _STRING.sub("", text)


def _read_reply(reply: Json) -> Reply:
    verdicts = {text: _TRUTH.get(word) for text, word in reply.get("Beliefs", {}).items()}
    return Reply(
        step=reply["Step"],
        next=None if reply["Next"] is None else printed(reply["Next"]),
        goal=_read_goal(reply["Goal"]),
        plan=all_printed(reply["Plan"]),
        replanned=reply["Replanned"],
        achieved=tuple(map(_read_goal, reply["Achieved"])),
        blocked=tuple(map(_read_goal, reply["Blocked"])),
        causes=tuple(tuple(map(_read_cause, causes)) for causes in reply.get("Causes", ())),
        assuming=all_printed(reply.get("Assuming", ())),
        look=all_printed(reply.get("Look", ())),
        beliefs={printed(text): truth for text, truth in verdicts.items() if not _is_query(text)},
        answers={text: truth for text, truth in verdicts.items() if _is_query(text)},
        hoping=all_printed(reply.get("Hoping", ())),
        complete=not reply.get("Incomplete"),
        dropped=tuple(reply.get("Dropped", ())),
        json=reply)
