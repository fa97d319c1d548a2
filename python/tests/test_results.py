"""What a result says when it is tested, searched or shown."""

import html
from typing import Any

import pytest

import crprolog
from support import HOPELESS

MISSPELT = "broken(a). safe :- not borken(a)."


def test_answers_are_true_if_there_is_one() -> None:
    assert not crprolog.solve("p. :- p.")
    assert crprolog.solve("") and next(crprolog.solve(""))
    assert not crprolog.abduce("#abducible a/0. b :- a, not a.", observe="b")


def test_the_test_takes_no_answer_away() -> None:
    answers = crprolog.solve("a | b.")
    assert answers and answers
    assert sorted(map(str, answers)) == ["a", "b"]
    assert answers and answers.complete


def test_a_search_that_was_cut_short_is_neither_true_nor_false() -> None:
    answers = crprolog.solve(HOPELESS, timeout=0.1)
    with pytest.raises(crprolog.Timeout):
        bool(answers)
    with pytest.raises(crprolog.Error, match="before it was known"):
        bool(answers)


def test_a_ranking_is_true_if_it_has_a_diagnosis() -> None:
    with crprolog.Diagnoser("a. :- a.") as hopeless, crprolog.Diagnoser("a.") as faultless:
        assert not hopeless.ranking and faultless.ranking


def test_a_test_that_could_only_fail_is_refused() -> None:
    answer = next(crprolog.solve("p(1)."))
    row: Any = ("p", 1)
    with pytest.raises(TypeError):
        assert "p(1)" in crprolog.solve("p(1).")
    with pytest.raises(TypeError):
        assert row in answer
    with pytest.raises(ValueError):
        answer.rows("p/1")


def test_a_notebook_shows_the_warnings_every_time() -> None:
    answers = crprolog.solve(MISSPELT)
    with pytest.warns(crprolog.ProgramWarning, match="borken"):
        assert "did you mean broken/1" in answers._repr_html_().partition("<iframe")[0]
    with pytest.warns(crprolog.ProgramWarning):
        verdict = crprolog.ask(MISSPELT, query="safe")
    assert "did you mean broken/1" in html.unescape(verdict._repr_html_().partition("<iframe")[0])
    assert [message.line for message in verdict.messages] == [1]


def test_a_warning_of_a_later_step_comes_before_the_answer() -> None:
    program = "#include <incmode>. a :- not b(1). #program step(t). b(t). #program check(t). :- query(t), t < 1."
    with pytest.warns(crprolog.ProgramWarning):
        next(crprolog.solve(program))


def test_a_warning_comes_before_the_answer_when_a_constant_is_raised() -> None:
    with pytest.warns(crprolog.ProgramWarning, match="borken"):
        next(crprolog.solve(MISSPELT, ":- n < 2.", raising=("n", 0, 5)))
