"""Plans that branch."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ._errors import Json
from ._literals import truth_of
from ._terms import Term, all_printed, printed


@dataclass(frozen=True)
class PolicyBranch:
    """A way on from a node of a policy."""

    condition: tuple[Term, ...]
    """The literals that must hold after the node's action, such as `holding` or `-infected`."""

    go: int
    """The number of the next node."""


@dataclass(frozen=True)
class PolicyNode:
    """One step of a policy."""

    action: Term | None
    """What to do. It is None at an end, where the goal holds."""

    branches: tuple[PolicyBranch, ...]
    """In the order to try them. The first is hoped for, and the last has no condition."""


@dataclass(frozen=True)
class Policy:
    """A plan that branches on outcomes and on what is sensed, as a graph. Node 0 is the start."""

    nodes: tuple[PolicyNode, ...]

    def follow(self, node: int, holds: Callable[[Term], object]) -> int:
        """The number of the node to go on with, once the action of a node has been done.

        `holds` says whether a fluent is true now. It is asked once at most about each fluent that the node tests.
        """
        readings: dict[Term, bool] = {}

        def is_true(literal: Term) -> bool:
            fluent = -literal if literal.negated else literal
            if fluent not in readings:
                readings[fluent] = truth_of(holds(fluent), f"the value of {fluent}")
            return readings[fluent] != literal.negated

        for branch in self.nodes[node].branches:
            if all(map(is_true, branch.condition)):
                return branch.go
        raise ValueError(f"node {node} is an end of the policy")

    def steps(self, holds: Callable[[Term], object]) -> Iterator[Term]:
        """Gives one action after another until the goal holds. Do each before you ask for the next."""
        node = 0
        while (action := self.nodes[node].action) is not None:
            yield action
            node = self.follow(node, holds)

    def __str__(self) -> str:
        return "\n".join(f"{number}: {_describe(node)}" for number, node in enumerate(self.nodes))


def read_policy(nodes: list[Json]) -> Policy:
    return Policy(tuple(map(_read_node, nodes)))


def _read_node(node: Json) -> PolicyNode:
    if node["Action"] is None:
        return PolicyNode(None, ())
    branches = tuple(PolicyBranch(all_printed(branch["If"]), branch["Go"]) for branch in node["Next"])
    return PolicyNode(printed(node["Action"]), branches)


def _describe(node: PolicyNode) -> str:
    if node.action is None:
        return "done"
    jumps = [f"if {', '.join(map(str, branch.condition))}: go to {branch.go}" for branch in node.branches[:-1]]
    return "; ".join([str(node.action), *jumps, f"go to {node.branches[-1].go}"])
