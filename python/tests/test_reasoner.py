import itertools
import random
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pytest

import crprolog
from crprolog import Reasoner, Term
from support import ENDLESS

TANK = """
    #external pump. #defined gauge/2.
    level(10,0).
    #program minute(t).
    leak(t): leaks(t) +- .
    level(L,t) :- level(L,t-1), not leaks(t).
    level(@drop(L),t) :- level(L,t-1), leaks(t).
    :- gauge(L,t), not level(L,t), not pump.
"""


def sets_of(answers: crprolog.Answers) -> set[frozenset[str]]:
    return {frozenset(map(str, answer)) for answer in answers}


def test_parts_facts_externals_and_functions() -> None:
    with Reasoner(TANK, functions={"drop": lambda level: level - 3}) as tank:
        for minute, reading in enumerate([10, 7, 7], 1):
            tank.add_facts({"gauge": [(reading, minute)]})
            tank.ground("minute", minute)
        assert [answer.applied for answer in tank.solve()] == [(Term("leak", 2),)]
        assert tank.ask("level(L,3)").bindings == ({"L": 7},)
        assert tank.ask("level(10,3)", externals="pump") and not tank.ask("level(10,3)")
        tank.set_external("pump", True)
        assert tank.ask(Term("level", 10, 3))
        assert tank.release_external("pump") and not tank.release_external("pump")
        assert not tank.solve(assume={"leaks(2)": False})


def test_any_series_of_calls_gives_what_solve_gives() -> None:
    rules = "{ p(1..3) }. q(X) :- p(X), e(X), not f(X). :- q(1), q(2). #defined f/1. #show p/1. #show q/1."
    chance = random.Random(1)
    facts: set[str] = set()
    externals = dict.fromkeys(["e(1)", "e(2)", "e(3)"], False)
    with Reasoner(rules, "#external e(1..3).") as reasoner:
        for _ in range(40):
            number = chance.randint(1, 3)
            if chance.random() < 0.05:
                facts.add(f"f({number})")
                reasoner.add_facts([f"f({number})"])
            else:
                externals[f"e({number})"] = chance.random() < 0.7
                reasoner.set_external(f"e({number})", externals[f"e({number})"])
            list(itertools.islice(reasoner.solve(), chance.randrange(4)))
            holds = chance.random() < 0.5
            constraint = f":- {'not' if holds else ''} p({number}). #defined e/1."
            given = [*facts, *(atom for atom, value in externals.items() if value)]
            expected = sets_of(crprolog.solve(rules, constraint, facts=given))
            assert sets_of(reasoner.solve(assume={f"p({number})": holds})) == expected


def test_the_options_of_a_search() -> None:
    with Reasoner("{ a; b }. :~ a. [1] :~ b. [2] #external c.") as reasoner:
        assert [answer.costs for answer in reasoner.solve(ranked=True, limit=3)] == [(0,), (1,), (2,)]
        reasoner.set_external("c", None)
        assert sets_of(reasoner.solve(consequences="brave")) == {frozenset("c")}
        with pytest.raises(crprolog.ProgramError, match="--const is for a whole program"):
            next(reasoner.solve(flags=["--const=n=1"]))


def test_a_refused_call_changes_nothing() -> None:
    with Reasoner("a. #program more. a :- b. {b}.") as reasoner:
        with pytest.raises(crprolog.ProgramError, match="no part for less"):
            reasoner.ground("less")
        with pytest.raises(crprolog.ProgramError, match=r"not an #external atom of this program\.$"):
            reasoner.set_external("a", True)
        with pytest.raises(ValueError, match="both"):
            reasoner.solve(assume={"a": True, " a": False})
        assert sets_of(reasoner.solve()) == {frozenset("a")}
    with pytest.raises(crprolog.Error, match="closed"):
        reasoner.solve()
    with pytest.raises(crprolog.ProgramError):
        Reasoner("p(X).")


def test_another_use_ends_a_search_with_an_error() -> None:
    with Reasoner(ENDLESS, "#external e.") as reasoner:
        begun, waiting = reasoner.solve(), reasoner.solve()
        next(begun)
        reasoner.set_external("e", True)
        later = reasoner.solve()
        next(later)
        with pytest.raises(crprolog.Error, match="has been used"):
            next(begun)
        with pytest.raises(crprolog.Error, match="has changed"):
            next(waiting)
        assert "e" in next(later)


def test_a_reasoner_goes_on_after_a_timeout() -> None:
    with Reasoner("a. #program endless. n(0). n(X+1) :- n(X), X < 10**15.", flags=["--max-rounds=2000000000"]) as slow:
        with pytest.raises(crprolog.Timeout):
            slow.ground("endless", timeout=0.2)
        assert sets_of(slow.solve(timeout=60)) == {frozenset("a")}


def test_a_warning_comes_once_and_before_the_answer() -> None:
    with Reasoner("{ a }.") as reasoner:
        with pytest.warns(crprolog.ProgramWarning, match="typo"):
            next(reasoner.solve(assume={"typo": False}))
        assert len(list(reasoner.solve(assume={"typo": False}))) == 2


def test_threads_take_turns() -> None:
    with Reasoner("1 { p(1..30) } 1.") as reasoner, ThreadPoolExecutor(3) as threads:
        found = threads.map(lambda number: next(reasoner.solve(assume=f"p({number})")).rows("p"), range(1, 31))
        assert list(found) == [[(number,)] for number in range(1, 31)]


def test_a_function_takes_and_gives_values() -> None:
    calls: list[str] = []

    def words(text: str) -> list[str]:
        calls.append(text)
        return text.split()

    functions: crprolog.Functions = {"words": words, "swap": lambda pair: pair.arguments[::-1], "upto": range}
    program = 'w(@words("a é")). v(@words("a é")). none(@words("")). s(@swap((1,x))). n(@upto(2)).'
    [answer] = crprolog.solve(program, functions=functions)
    assert set(map(str, answer)) == {'w("a")', 'w("é")', 'v("a")', 'v("é")', "s((x,1))", "n(0)", "n(1)"}
    assert sorted(calls) == ["", "a é"]
    assert crprolog.ask("p(@upto(3)).", query="p(2)", functions=functions)


@pytest.mark.parametrize("function, cause", [
    (lambda: 1 // 0, ZeroDivisionError), (lambda: None, TypeError), (lambda: True, TypeError),
    (lambda: {"a": 1}, TypeError), (lambda: 0.5, TypeError), (lambda number: number, TypeError),
])
def test_a_function_that_fails_is_an_error_at_its_call(function: Any, cause: type) -> None:
    with pytest.raises(crprolog.ProgramError) as raised:
        next(crprolog.solve("a.\np(@f()).", functions={"f": function}))
    assert raised.value.line == 2 and isinstance(raised.value.__cause__, cause)


def test_a_function_may_solve_but_not_with_its_own_reasoner() -> None:
    functions = {"count": lambda size: len(list(crprolog.solve("{ p(1..n) }.", constants={"n": size})))}
    assert str(next(crprolog.solve("c(@count(3)).", functions=functions))) == "c(8)"
    reasoner: Reasoner = Reasoner("p(@f()).", functions={"f": lambda: str(reasoner.ask("p(1)"))})
    with reasoner, pytest.raises(crprolog.ProgramError, match="that is calling it"):
        next(reasoner.solve())
