from pathlib import Path

import pytest

import crprolog
from crprolog import Term
from support import EXAMPLES

AIRPORT = EXAMPLES / "airport.act"


def test_a_surprise_leads_to_a_new_plan() -> None:
    with crprolog.Agent(AIRPORT) as agent:
        reply = agent.tell(goal="packed, at_airport")
        assert (reply.goal, reply.next) == ((Term("packed"), Term("at_airport")), Term("pack"))
        reply = agent.tell(happened="pack", observe=[-Term("has_car")])
        assert reply.replanned and reply.plan == (Term("rent"), Term("drive"))
        while reply.next:
            reply = agent.tell(happened=reply.next)
        assert (reply.step, reply.achieved) == (3, ((Term("packed"), Term("at_airport")),))


def test_a_refused_message_changes_nothing() -> None:
    with crprolog.Agent(AIRPORT.read_text()) as agent:
        with pytest.raises(crprolog.Refused, match="fly"):
            agent.tell(happened="fly")
        with pytest.raises(ValueError):
            agent.tell(happened="pack). evil(")
        assert agent.tell().step == 0


def test_bad_knowledge_is_an_error_at_the_start() -> None:
    with pytest.raises(crprolog.ProgramError) as raised:
        crprolog.Agent("go causes there.\ngo causes ,.")
    assert raised.value.line == 2
    with pytest.raises(crprolog.Error, match="cannot start"):
        crprolog.Agent("go causes there. there at s0. -there at s0.")


def test_a_history_resumes(tmp_path: Path) -> None:
    with crprolog.Agent(AIRPORT, history=tmp_path / "day.jsonl") as agent:
        agent.tell(goal=["packed", "at_airport"], priority=2)
        agent.tell(happened="pack")
    with pytest.raises(crprolog.Error, match="closed"):
        agent.tell()
    with crprolog.Agent(AIRPORT, history=tmp_path / "day.jsonl") as agent:
        assert (agent.reply.step, agent.reply.next) == (1, Term("drive"))


def test_a_dropped_agent_ends() -> None:
    assert crprolog.Agent(EXAMPLES / "circuit-agent.lp").tell(goal="on(b)").next == Term.parse("close(s1)")


def test_causes_and_beliefs() -> None:
    with crprolog.Agent(AIRPORT) as agent:
        reply = agent.tell(happened="pack", observe="-has_car", ask=["packed", "at_airport"])
    assert reply.causes == ((crprolog.Cause("action", Term("hit"), range(0, 2)),),)
    assert reply.beliefs == {Term("packed"): True, Term("at_airport"): False}
    assert "hit between steps 0 and 1" in reply._repr_html_()


def test_a_default_that_is_given_up_is_a_cause() -> None:
    with crprolog.Agent("go causes there. default lit.") as agent:
        assert agent.tell(observe="-lit").causes == ((crprolog.Cause("default", Term("lit")),),)


def test_exploring_and_a_failed_action() -> None:
    door = "enter causes inside. impossible enter if locked. -inside at s0."
    with crprolog.Agent(door, explore=True, deadline=60) as agent:
        reply = agent.tell(goal="inside", ask="locked")
        assert (reply.next, reply.complete) == (None, True)
        assert (reply.look, reply.assuming) == ((Term("locked"),), (-Term("locked"),))
        assert reply.beliefs == {Term("locked"): None}
        assert agent.tell(failed="enter").blocked == ((Term("inside"),),)


def test_facts_and_learnt_objects_may_be_any_text() -> None:
    old, new = 'a "hat", old', "map). evil(\r"
    with crprolog.Agent("pack(T) causes packed(T) if thing(T). #closed.", facts={"thing": [old]}) as agent:
        goal = (Term("packed", old), Term("packed", new))
        reply = agent.tell(learn=Term("thing", new), goal=goal)
    assert reply.goal == goal
    assert set(reply.plan) == {Term("pack", old), Term("pack", new)}


def test_an_agent_on_pddl() -> None:
    with crprolog.Agent(EXAMPLES / "delivery-domain.pddl", EXAMPLES / "delivery-problem.pddl") as agent:
        reply = agent.tell(happened="pick-up(probe,dock)")
        while reply.next:
            reply = agent.tell(happened=reply.next)
    assert reply.achieved and not reply.blocked


def test_it_hopes_keeps_and_answers_queries(tmp_path: Path) -> None:
    door = tmp_path / "door.act"
    door.write_text("enter causes inside. impossible enter if blocked. smash causes -blocked, broken. "
                    "exogenous leave. leave causes -blocked. blocked at s0. #closed.")
    with crprolog.Agent(door, hope=True) as agent:
        reply = agent.tell(goal="inside", keep={"broken": False}, ask="blocked", query="inside after [smash, enter]")
        assert (reply.next, reply.hoping, reply.look) == (None, (Term("leave"),), (Term("blocked"),))
        assert (reply.beliefs, reply.answers) == ({Term("blocked"): True}, {"inside after [smash, enter]": True})
        assert agent.tell(drop="-broken", happened="smash").next == Term("enter")
