import pickle

import pytest

import crprolog
from crprolog import Term
from support import EXAMPLES

BOWL = "left causes spilled. right causes spilled. left & right causes lifted, -spilled. #closed."


def policy_for(name: str, goal: str) -> crprolog.Policy:
    result = crprolog.plan(EXAMPLES / name, goal=goal)
    assert result and result.actions is None and result.policy is not None
    return result.policy


def test_a_policy_tries_again_until_the_grasp_holds() -> None:
    readings = iter([False, False, True, True])
    asked: list[str] = []

    def holds(fluent: Term) -> bool:
        asked.append(str(fluent))
        return next(readings)

    actions = policy_for("picking.act", "in_bin(nut)").steps(holds)
    assert list(map(str, actions)) == ["grasp(nut)"] * 3 + ["drop(nut)"]
    assert asked == ["holding(nut)"] * 3 + ["in_bin(nut)"]


@pytest.mark.parametrize("door", ["east", "west"])
def test_a_policy_takes_the_door_that_is_open(door: str) -> None:
    policy = pickle.loads(pickle.dumps(policy_for("corridor.act", "in_lab")))
    *_, last = policy.steps(lambda fluent: fluent == Term("open", Term(door)))
    assert last == Term("enter", Term(door))


def test_a_missing_reading_is_not_taken_for_false() -> None:
    nothing: dict[Term, bool] = {}
    with pytest.raises(TypeError, match=r"holding\(nut\) must be True or False"):
        policy_for("picking.act", "holding(nut)").follow(0, nothing.get)


def test_without_a_policy_the_note_names_the_outcome() -> None:
    result = crprolog.plan("wade causes across or lost. impossible wade if lost. #closed.", goal="across")
    assert not result and result.complete and result.policy is None
    assert "wade may lead to lost" in str(result)


def test_a_joint_action_has_its_parts() -> None:
    joint = Term("right") & Term("left")
    assert crprolog.plan(BOWL, goal="lifted").actions == (joint,)
    assert (joint.name, joint.arguments) == ("&", (Term("left"), Term("right")))
    assert crprolog.ask(BOWL, query=f"lifted after [{joint}]")


def test_the_parts_of_a_joint_action_are_in_the_order_of_the_command() -> None:
    parts = ['a("x & y")', "a(10)", "a(9)", "a(b)", "a(b(1))", "a(-b)", "b(1,1)", "c(1)", "z"]
    (printed,) = crprolog.plan(" & ".join(parts) + " causes f. #closed.", goal="f").actions or ()
    assert Term.parse("&".join(parts)) == printed
    assert sorted(map(str, printed.arguments)) == sorted(parts)
    assert Term.parse('a("x & y")').name == "a"
