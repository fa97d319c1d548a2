"""`ask` and `plan`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ._errors import Json
from ._functions import Functions
from ._job import Constants, Job, Minimality, Raising, Semantics, Source
from ._literals import TruthValues, fluents_of, question_of
from ._policies import Policy, read_policy
from ._results import Result, result_of
from ._tables import Facts
from ._terms import Term, Value, all_printed, printed, value_of


@dataclass(frozen=True)
class Verdict(Result):
    """The reply to a query. It is true only for `yes`."""

    answer: Literal["yes", "no", "unknown", "inconsistent"]
    bindings: tuple[dict[str, Value], ...]
    """For a query with variables: each set of values that makes it true."""

    complete: bool
    """Whether no larger bound could change it."""

    def __bool__(self) -> bool:
        return self.answer == "yes"

    def __str__(self) -> str:
        return self.answer


@dataclass(frozen=True)
class ScheduledAction:
    """An action of a timed plan. One that is not durative has no duration."""

    action: Term
    start: float
    duration: float | None


@dataclass(frozen=True)
class Plan(Result):
    """The result of planning. It is true if there is a policy or a plan, even an empty one."""

    actions: tuple[Term, ...] | None
    """The plan. It is None if there is none, and where the task calls for a `policy`."""

    alternatives: tuple[tuple[Term, ...], ...]
    """Further plans, if `limit` asks for them."""

    cost: float | None
    """An integer, unless a PDDL metric or a makespan has a fraction."""

    cheapest: bool
    """Whether it is proven that no plan costs less."""

    complete: bool
    """Whether no larger bound could change the result."""

    note: str | None
    """Why there is no plan, or what limits the result."""

    policy: Policy | None = None
    """Where actions have several outcomes or sense: the plan that branches, if there is one."""

    schedule: tuple[ScheduledAction, ...] | None = None
    """The actions with their times, for PDDL with durative actions or timed initial literals."""

    makespan: float | None = None
    reason: str | None = None
    """If it is proven that there is no plan: the goal that cannot be reached, and the condition that stops it."""

    def __bool__(self) -> bool:
        return self.actions is not None or self.policy is not None

    def __str__(self) -> str:
        if self.policy is not None:
            return str(self.policy)
        if self.actions is None:
            return self.note or "no plan"
        return f"[{', '.join(map(str, self.actions))}]"


def ask(*program: Source, query: Term | str, facts: Facts | None = None, constants: Constants | None = None,
        functions: Functions | None = None, credulous: bool = False, horizon: int | None = None,
        semantics: Semantics | None = None, minimality: Minimality | None = None, raising: Raising | None = None,
        timeout: float | None = None, flags: Sequence[str] = ()) -> Verdict:
    """Says whether a query follows from a logic program or an action description."""
    job = Job.of("ask", program, facts, constants, timeout, flags, functions).with_raising(raising)
    job = job.with_options(
        query=question_of(query, "query"), credulous=credulous, horizon=horizon, semantics=semantics,
        minimality=minimality)
    return result_of(job, read_verdict)


def plan(*description: Source, goal: TruthValues | None = None, facts: Facts | None = None,
         constants: Constants | None = None, functions: Functions | None = None, limit: int | None = 1,
         cheapest: bool = True, max_steps: int | None = None, horizon: int | None = None,
         timeout: float | None = None, flags: Sequence[str] = ()) -> Plan:
    """Plans for a goal of an action description, or for a PDDL domain and problem.

    `cheapest=False` settles for a plan that is quick to find or, with a `timeout`, for the best one by then.
    """
    if goal is not None and not isinstance(goal, str):
        goal = ", ".join(map(str, fluents_of(goal, "goal")))
    job = Job.of("plan", description, facts, constants, timeout, flags, functions)
    job = job.with_options(goal=goal, any=not cheapest, max_steps=max_steps, horizon=horizon)
    return result_of(job if limit == 1 else job.with_options(models=limit or 0), _read_plan)


def read_verdict(document: Json, job: Job | None) -> Verdict:
    bindings = tuple(
        {variable: value_of(text) for variable, text in binding.items()} for binding in document.get("Bindings", ()))
    return Verdict(document, job, document["Answer"], bindings, document["Complete"])


def _read_plan(document: Json, job: Job) -> Plan:
    plans = tuple(map(all_printed, document.get("Plans", ())))
    return Plan(
        document, job,
        actions=plans[0] if plans else None,
        alternatives=plans[1:],
        cost=document.get("Cost"),
        cheapest=document.get("Cheapest", False),
        complete=document["Complete"],
        note=document.get("Note"),
        policy=read_policy(document["Policy"]) if document.get("Policy") else None,
        schedule=tuple(map(_read_scheduled, document["Schedule"])) if "Schedule" in document else None,
        makespan=document.get("Makespan"),
        reason=document.get("Reason"))


def _read_scheduled(entry: Json) -> ScheduledAction:
    return ScheduledAction(printed(entry["Action"]), entry["Start"], entry.get("Duration"))
