import html

from pathlib import Path

import pytest

import crprolog
from crprolog import Term

LAMP = """
    fault(P): broken(P) +- odds(P,_).
    #prior fault(P) : odds(P,N). [1,N]
    socket :- not broken("fuse"), not broken("plug").
    radio :- not broken("fuse").
    :- socket, not broken("bulb").
    #observable socket.
    #observable radio.
"""
ODDS = {"odds": [("bulb", 5), ("fuse", 9), ("plug", 17)]}


def test_the_ranking_and_the_question() -> None:
    with crprolog.Diagnoser(LAMP, facts=ODDS) as diagnoser:
        ranking = diagnoser.ranking
    assert [one.probability for one in ranking.diagnoses] == pytest.approx([4 / 7, 2 / 7, 1 / 7])
    assert list(ranking.suspects) == [Term("fault", part) for part in ("bulb", "fuse", "plug")]
    assert (ranking.next, ranking.more) == (Term("socket"), False)
    assert ranking.chance == pytest.approx(4 / 7)


@pytest.mark.parametrize("broken, working", [("bulb", {"socket", "radio"}), ("fuse", set()), ("plug", {"radio"})])
def test_answering_its_questions_finds_the_fault(broken: str, working: set[str]) -> None:
    with crprolog.Diagnoser(LAMP, facts=ODDS) as diagnoser:
        while diagnoser.next:
            diagnoser.observe(diagnoser.next, diagnoser.next.name in working)
        assert diagnoser.ranking.status == "identified"
        assert [one.applied for one in diagnoser.diagnoses] == [(Term("fault", broken),)]


def test_skip_undo_and_refusal() -> None:
    with crprolog.Diagnoser(LAMP, facts=ODDS) as diagnoser:
        first = diagnoser.ranking
        assert diagnoser.skip("socket").next == Term("radio")
        assert diagnoser.undo() == first
        with pytest.raises(crprolog.Refused):
            diagnoser.observe({"socket": True, "radio": False})
        assert len(diagnoser.observe("not socket").diagnoses) == 2
        assert "Observed: not socket" in html.unescape(diagnoser._repr_html_())


def test_a_program_without_a_diagnosis() -> None:
    with crprolog.Diagnoser("a. :- a.") as diagnoser:
        assert (diagnoser.ranking.status, diagnoser.diagnoses, diagnoser.next) == ("inconsistent", (), None)


def test_the_posterior_follows_each_reading_of_a_noisy_test() -> None:
    with crprolog.Diagnoser("f: leak +- . #prior f. [0.5] #observable leak. [1,0.2]", posterior=True) as diagnoser:
        diagnoser.observe("leak")
        ranking = diagnoser.observe("leak")
    assert ranking and ranking.exact and ranking.count == 0
    assert ranking.suspects[Term("f")] == pytest.approx(16 / 17)
    assert ranking.evidence == pytest.approx(0.34)


def test_a_gauge_is_answered_with_one_of_its_outcomes() -> None:
    program = "f(1..3): v(1) +- . g: w +- . v(2) :- w, not v(1). :- not v(_). #observable v(X) as gauge."
    with crprolog.Diagnoser(program) as diagnoser:
        assert (diagnoser.next, diagnoser.ranking.kind) == (Term("gauge"), "gauge")
        assert diagnoser.ranking.outcomes == pytest.approx({"v(1)": 0.75, "v(2)": 0.25, "not v(1), not v(2)": 0})
        assert diagnoser.observe("v(2)").diagnoses[0].applied == (Term("g"),)


def test_the_name_of_a_fault_tree_is_a_path(tmp_path: Path) -> None:
    tree = tmp_path / "plant.xml"
    tree.write_text("""<opsa-mef><define-fault-tree name="plant">
        <define-gate name="top"><or><basic-event name="pump"/><basic-event name="valve"/></or></define-gate>
        <define-basic-event name="pump"><float value="0.1"/></define-basic-event>
        <define-basic-event name="valve"><float value="0.2"/></define-basic-event>
        </define-fault-tree></opsa-mef>""")
    with crprolog.Diagnoser(str(tree)) as diagnoser:
        assert diagnoser.ranking.count == 2
