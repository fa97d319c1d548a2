import html
import itertools
import pickle
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest

import crprolog
from crprolog import Term
from support import ENDLESS, EXAMPLES

LAMP = """
    part(bulb; fuse). lit :- not broken(bulb), not broken(fuse). :- lit.
    fault(P): broken(P) +- part(P). #show broken/1.
"""


def test_solve_gives_every_answer_with_its_support() -> None:
    answers = crprolog.solve(LAMP)
    found = {(str(answer), answer.applied) for answer in answers}
    assert found == {(f"broken({part})", (Term("fault", Term(part)),)) for part in ("bulb", "fuse")}
    assert answers.complete


def test_answers_come_before_the_search_ends() -> None:
    assert len({answer.literals for answer in itertools.islice(crprolog.solve(ENDLESS), 5000)}) == 5000


def test_a_limit_leaves_the_list_incomplete() -> None:
    answers = crprolog.solve(ENDLESS, limit=3)
    assert len(list(answers)) == 3
    assert not answers.complete


def test_no_answer_is_no_error() -> None:
    answers = crprolog.solve("a. :- a.")
    assert list(answers) == []
    assert answers.complete


def test_an_answer_may_be_larger_than_a_pipe() -> None:
    assert [len(answer.literals) for answer in crprolog.solve("p(1..100000). a | b.")] == [100001, 100001]


def test_costs_and_constants() -> None:
    [answer] = crprolog.solve("#const n = 1. n { p(1..5) }. :~ p(X). [X@2, X] :~ p(1). [7@1]", constants={"n": 2})
    assert answer.costs == (3, 7)
    assert "p(2)" in answer and Term("p", 3) not in answer


def test_options_reach_the_command() -> None:
    [brave] = crprolog.solve(LAMP, consequences="brave")
    assert len(brave.literals) == 2
    program = "r(1..3). n(X): p(X) +- r(X). ok :- p(1). ok :- p(2), p(3). :- not ok."
    assert len(list(crprolog.solve(program))) == 2
    assert len(list(crprolog.solve(program, minimality="cardinality"))) == 1


def test_texts_and_paths_make_one_program(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    for name, text in {"-a b.lp": "a.", "b": "b.", "c.lp": "c."}.items():
        Path(name).write_text(text)
    answers = crprolog.solve("-a b.lp", Path("b"), '#include "c.lp".', "d. % not e.lp")
    monkeypatch.chdir("/")
    assert sorted(map(str, next(answers))) == ["a", "b", "c", "d"]


def test_facts_in_each_form() -> None:
    program = "#show p/1. #show p/2. #show -q/1. #show r/0."
    [rows] = crprolog.solve(program, facts={"p": [1, (2, "x"), [3, (4, 5)]], "-q": [Term("a")], "r": [()]})
    facts: Any = iter(["p(1)", ("p", 2, "x"), Term("p", 3, (4, 5)), ("-q", Term("a")), ("r",)])
    [atoms] = crprolog.solve(program, facts=facts)
    assert set(map(str, rows)) == set(map(str, atoms)) == {"p(1)", 'p(2,"x")', "p(3,(4,5))", "-q(a)", "r"}


def test_facts_never_become_program_text() -> None:
    hostile = '"). evil. %'
    [answer] = crprolog.solve("#const n = 1. #defined name/2.", facts=[("name", hostile, Term("n"))])
    assert answer.literals == (Term("name", hostile, Term("n")),)


@pytest.mark.parametrize("facts", [
    "p(1).", ["p(1). evil"], [("evil. p", 1)], {"p": "abc"}, {"p": 3}, [3], [("p", 2**63)]])
def test_bad_facts_are_refused_at_the_call(facts: Any) -> None:
    with pytest.raises((TypeError, ValueError)):
        crprolog.solve("", facts=facts)


def test_facts_join_a_sparc_program() -> None:
    program = "sorts #room = {lab, hall}. predicates in(#room). out(#room). rules out(R) :- not in(R)."
    [answer] = crprolog.solve(program, facts=["in(lab)"])
    assert answer.rows("out") == [(Term("hall"),)]


def test_an_error_has_its_place(tmp_path: Path) -> None:
    with pytest.raises(crprolog.ProgramError) as raised:
        list(crprolog.solve("a.", "b.\n  p(X).\nq(Y)."))
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line, error.column, len(error.messages)) == ("<text 2>", 2, 5, 2)
    assert str(error).startswith("<text 2>:2:5: error: " + error.message)
    with pytest.raises(crprolog.ProgramError) as raised:
        crprolog.ask(tmp_path / "missing.lp", query="a")
    assert (raised.value.file, raised.value.line) == (str(tmp_path / "missing.lp"), None)


def test_a_bad_option_is_an_error() -> None:
    with pytest.raises(crprolog.ProgramError, match="-n takes"):
        list(crprolog.solve("a.", limit=-1))


def test_a_warning_points_at_the_call() -> None:
    with pytest.warns(crprolog.ProgramWarning, match="<text>:1:25: .*borken") as caught:
        next(crprolog.solve("broken(a). safe :-  not borken(a)."))
    assert [warning.filename for warning in caught] == [__file__]


def test_a_limit_is_raised_with_its_place() -> None:
    with pytest.raises(crprolog.Stopped, match="--max-depth") as raised:
        list(crprolog.solve("n(0).\nn(s(X)) :- n(X).", flags=["--max-depth", "20"]))
    assert raised.value.line == 2


def test_ask() -> None:
    verdicts = [crprolog.ask("a. -b. {c}.", query=query).answer for query in ("a", "-a", "b", "c")]
    assert verdicts == ["yes", "no", "no", "unknown"]
    assert not crprolog.ask("a. :- a.", query="a")
    assert crprolog.ask('p(1,"x").', query="p(N,S)").bindings == ({"N": 1, "S": "x"},)
    assert crprolog.ask(EXAMPLES / "airport.act", query="packed after [pack, drive]")


def test_plan() -> None:
    trip = crprolog.plan(EXAMPLES / "airport.act", goal=["packed", Term("at_airport")])
    assert trip.actions == (Term("pack"), Term("drive"))
    assert len(crprolog.plan(EXAMPLES / "bomb.act", goal="-armed", limit=None).alternatives) == 5
    there = crprolog.plan(EXAMPLES / "airport.act", goal="at_home")
    assert there and there.actions == ()
    too_short = crprolog.plan(EXAMPLES / "bomb.act", goal="-armed", max_steps=2)
    assert not too_short and not too_short.complete


def test_plan_with_facts() -> None:
    roads = "go(X,Y) causes in(Y), -in(X) if in(X), road(X,Y). #closed. in(\"A\") at s0."
    found = crprolog.plan(roads, goal=Term("in", "C, the end"), facts={"road": [("A", "B"), ("B", "C, the end")]})
    assert [action.arguments for action in found.actions or ()] == [("A", "B"), ("B", "C, the end")]


def test_plan_with_costs_and_pddl() -> None:
    files = [EXAMPLES / "delivery-domain.pddl", EXAMPLES / "delivery-problem.pddl"]
    best = crprolog.plan(*(file.read_text() for file in files))
    assert (best.cost, best.cheapest) == (11, True)
    assert Term("pick-up", Term("probe"), Term("dock")) in (best.actions or ())
    assert (crprolog.plan(*files, cheapest=False).cost or 0) >= 11


def test_steps_raising_ranking_and_projection() -> None:
    crossings = crprolog.solve(EXAMPLES / "ferry.lp")
    assert [len(answer.rows("carry")) for answer in crossings] == [5, 5]
    assert crossings.json["Calls"] == 8
    raised = crprolog.solve("p(1..n). :- not p(3).", raising=("n", 1, 9))
    assert (len(list(raised)), raised.raised) == (1, {"n": 3})
    ranked = crprolog.solve("{a; b}. :~ a. [1] :~ b. [2]", ranked=True)
    assert [answer.costs for answer in ranked] == [(0,), (1,), (2,), (3,)]
    assert len(list(crprolog.solve("{a; b}. #show a/0.", project=True))) == 2
    assert sorted(map(str, crprolog.solve("1 { a; b }.", subsets="minimal"))) == ["a", "b"]


def test_abduce() -> None:
    explanations = crprolog.abduce(EXAMPLES / "gates.lp", observe="not out(and(y2,inv(y1)))")
    assert sorted(map(str, explanations)) == ["ab(and(y2,inv(y1)))", "ab(inv(y1))"]
    assert explanations.complete


def test_explain() -> None:
    conflict = crprolog.explain("bird(tweety).\nflies(X) :- bird(X).\n:- flies(X).\nfish(nemo).")
    assert conflict.finding == "Conflict"
    assert {(rule.file, rule.line) for rule in conflict.conflict} == {("<text>", 1), ("<text>", 2), ("<text>", 3)}
    assert sorted(rule.line for [rule] in conflict.repairs) == [1, 3]
    [reason] = crprolog.explain("q(X) :- p(X).", facts={"p": [4]}, why=Term("q", 4)).reasons
    assert reason.rule is not None and reason.rule.bindings == {"X": 4}
    assert [child.literal for child in reason.children] == [Term("p", 4)]


def test_a_notebook_shows_the_report_in_a_frame() -> None:
    results: list[Any] = [
        crprolog.solve(LAMP), crprolog.ask(LAMP, query="lit"), crprolog.explain(LAMP),
        crprolog.plan(EXAMPLES / "airport.act", goal="packed"), crprolog.abduce("#abducible a/0.", observe="a")]
    for result in results:
        frame = result._repr_html_()
        assert 'sandbox="allow-scripts"' in frame and "<script" not in frame
        assert "<section id='answers'>" in html.unescape(frame)
    assert "<img" not in next(crprolog.solve('p("<img>").'))._repr_html_()


def test_the_command_is_installed_with_the_package() -> None:
    installed = shutil.which("crprolog", path=Path(sys.executable).parent)
    for command in ([str(installed)], [sys.executable, "-m", "crprolog"]):
        assert subprocess.check_output([*command, "--version"], text=True) == f"crprolog {crprolog.__version__}\n"
