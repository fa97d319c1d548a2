"""Each container is read in its one plain sense, or refused."""

import collections
import dataclasses
import io
import sqlite3
from typing import Any

import numpy
import pandas
import pytest

import crprolog
from crprolog import Term

Pair = collections.namedtuple("Pair", ["name", "age"])
ROWS = [("bulb", 3), ("fuse", 4)]
FRAME = pandas.DataFrame(ROWS, columns=["name", "age"])
MASKED = numpy.ma.array([1, 2], mask=[0, 1])  # type: ignore[no-untyped-call]


@dataclasses.dataclass
class Part:
    name: str
    age: int


def facts_of(table: Any) -> set[str]:
    [answer] = crprolog.solve("#show p/1. #show p/2. #defined p/1. #defined p/2.", facts={"p": table})
    return set(map(str, answer))


def database_rows() -> list[sqlite3.Row]:
    connection = sqlite3.connect(":memory:")
    connection.row_factory = sqlite3.Row
    rows = connection.execute("select 'bulb', 3 union select 'fuse', 4").fetchall()
    connection.close()
    return rows


@pytest.mark.parametrize("table", [
    FRAME, FRAME.astype({"name": "category", "age": "Int64"}), FRAME.astype({"age": float}), FRAME.iloc[::-1],
    pandas.DataFrame([("wire", 9), *ROWS], columns=["name", "age"]).query("age < 9"),
    FRAME.to_numpy(), FRAME.to_records(index=False), FRAME.to_dict("records"), list(FRAME.to_numpy()),
    [row for _, row in FRAME.iterrows()], [Part(*row) for row in ROWS], [Pair(*row) for row in ROWS], set(ROWS),
    dict(ROWS).items(), [{"name": "bulb", "age": 3}, {"age": 4, "name": "fuse"}], database_rows(),
], ids=lambda table: type(table).__name__)
def test_a_table_gives_its_rows(table: Any) -> None:
    assert facts_of(table) == {'p("bulb",3)', 'p("fuse",4)'}


@pytest.mark.parametrize("table", [
    FRAME["age"], FRAME[["age"]], FRAME["age"].unique(), numpy.array([3.0, 4.0]), numpy.array([[3], [4]], "uint8"),
    range(3, 5), {3: 0, 4: 0}.keys(), pandas.Index([3, 4]),
], ids=lambda table: type(table).__name__)
def test_a_column_gives_its_values(table: Any) -> None:
    assert facts_of(table) == {"p(3)", "p(4)"}


def test_a_large_number_stays_exact_beside_a_column_of_floats() -> None:
    assert facts_of(pandas.DataFrame({"id": [2**62 + 1], "size": [2.0]})) == {f"p({2**62 + 1},2)"}


@pytest.mark.parametrize("table, cause", [
    (dict(ROWS), "items"), (FRAME.to_dict("list"), "items"), (FRAME.set_index("name"), "reset_index"),
    (FRAME.groupby("age").size(), "reset_index"), (pandas.Series(dict(ROWS)), "reset_index"),
    (pandas.Series({101: 35, 205: 41}), "reset_index"), (pandas.Series([7, 7, 9]).value_counts(), "reset_index"),
    (pandas.Series([0, 0, 1]).value_counts(), "reset_index"),
    (pandas.DataFrame({"age": [3, None]}), "row 2: a value is missing"), (numpy.array([1.5]), "whole"),
    (pandas.DataFrame({"age": pandas.array([3, None], "Int64")}), "row 2"), (numpy.array([2.0**60]), "whole"),
    (numpy.array([True]), "0 or 1"), (pandas.DataFrame({"on": [False]}), "0 or 1"), (numpy.zeros((1, 1, 1)), "no term"),
    (numpy.array(["2020-01-01"], "datetime64[ns]"), "no term"), (numpy.array([5], "timedelta64[ns]"), "row 1"),
    (MASKED, "row 2"), (b"ab", "must be a list"), (io.StringIO("a\n"), "must be a list"),
    ([{1, 2}], "no order"), ([b"a"], "no term"), (Part("bulb", 3), "list of rows"), (Pair("bulb", 3), "list of rows"),
    ([{"a": 1}, {"b": 1}], "row 2: its keys"), (FRAME.iterrows(), "no term"), (FRAME.groupby("age"), "only a part"),
], ids=lambda value: value if isinstance(value, str) else type(value).__name__)
def test_a_table_that_could_be_misread_is_refused(table: Any, cause: str) -> None:
    with pytest.raises((TypeError, ValueError), match=cause):
        crprolog.solve("", facts={"p": table})


@pytest.mark.parametrize("facts", [FRAME, [Part("bulb", 3)], [Pair("bulb", 3)]], ids=["frame", "dataclass", "tuple"])
def test_rows_need_their_predicate(facts: Any) -> None:
    with pytest.raises(TypeError, match="predicate"):
        crprolog.solve("", facts=facts)


@pytest.mark.parametrize("seen", [
    {"lit": False}, {Term("lit"): numpy.False_}, {"lit": 0}, {"-lit": True}, [{"lit": False}], [("lit", False)],
    pandas.Series({"lit": False}), {"lit": False}.items(),
], ids=repr)
def test_an_observation_keeps_its_value(seen: Any) -> None:
    with crprolog.Agent("switch causes lit.") as agent:
        assert agent.tell(observe=seen, ask="lit").beliefs == {Term("lit"): False}


def test_actions_keep_their_order() -> None:
    with crprolog.Agent("on causes lit. off causes -lit.") as agent:
        assert agent.tell(happened=dict.fromkeys(["on", "off"]).keys(), ask="lit").beliefs == {Term("lit"): False}


def test_goals_and_learnt_facts_keep_their_values() -> None:
    lamps = "off(L) causes -lit(L) if lamp(L). lit(1) at s0."
    assert str(crprolog.plan(lamps, facts={"lamp": [1]}, goal={"lit(1)": False})) == "[off(1)]"
    with crprolog.Agent(lamps, facts={"lamp": [1]}) as agent:
        assert agent.tell(learn={"lamp": [2]}, goal={"lit(2)": False}).plan == (Term("off", 2),)
        assert agent.tell(drop={"lit(2)": False}).plan == ()
    [dry] = crprolog.abduce("#abducible roof/0. wet :- not roof.", observe={"wet": False})
    assert str(dry) == "roof"


@pytest.mark.parametrize("message", [
    {"observe": {"lit": "no"}}, {"observe": {"lit": None}}, {"observe": pandas.DataFrame({"lit": [False]})},
    {"observe": b"lit"}, {"happened": {"on": False}}, {"happened": {"on", "off"}}, {"failed": {"on": False}},
], ids=lambda message: str(next(iter(message))))
def test_a_message_that_could_be_misread_is_refused(message: Any) -> None:
    with crprolog.Agent("on causes lit. off causes -lit.") as agent:
        with pytest.raises((TypeError, ValueError)):
            agent.tell(**message)
        assert agent.tell(ask="lit").beliefs == {Term("lit"): None}


@pytest.mark.parametrize("result", ["no", None, 0.5])
def test_a_measurement_is_true_or_false(result: Any) -> None:
    with crprolog.Diagnoser("f: broken +- . ok :- not broken. #observable ok.") as diagnoser:
        with pytest.raises(TypeError, match="True or False"):
            diagnoser.observe("ok", result)
        with pytest.raises(TypeError, match="True or False"):
            diagnoser.observe({"ok": result})


@pytest.mark.parametrize("options", [{"flags": {"--threads": 2}}, {"constants": [("n", 1)]}, {"limit": [1]}], ids=repr)
def test_an_option_in_the_wrong_container_is_refused(options: Any) -> None:
    with pytest.raises(TypeError):
        crprolog.solve("a.", **options)


@pytest.mark.parametrize("program, text, code", [
    ("ok :- p(kitchen).", "kitchen", "unmatched-data"), ("big :- p(N), N > 10.", "3", "mixed-comparison")])
def test_text_that_cannot_mean_what_the_program_means_gets_a_warning(program: str, text: str, code: str) -> None:
    facts = {"p": pandas.Series([text])}
    answers = crprolog.solve(program, facts=facts)
    with pytest.warns(crprolog.ProgramWarning, match=f'"{text}"'):
        list(answers)
    assert code in [message.code for message in answers.messages]
    with crprolog.Reasoner(program, "#defined p/1.") as reasoner:
        with pytest.warns(crprolog.ProgramWarning, match=f'"{text}"'):
            reasoner.add_facts(facts)


@pytest.mark.parametrize("program, text", [
    ("big :- n > 10.", "3"), ("p(n). big :- p(N), N > 10.", "3"), ("p(n). ok :- p(kitchen).", "kitchen"),
    ("ok :- n = kitchen.", "kitchen")])
def test_a_constant_that_cannot_mean_what_the_program_means_gets_a_warning(program: str, text: str) -> None:
    with pytest.warns(crprolog.ProgramWarning, match=f'"{text}" that was given for n'):
        list(crprolog.solve(program, constants={"n": text}))


def test_a_function_may_return_a_whole_float() -> None:
    assert str(next(crprolog.solve("p(@f()).", functions={"f": lambda: 1.0}))) == "p(1)"


def test_a_column_of_names_becomes_constants() -> None:
    assert "ok" in next(crprolog.solve("ok :- p(fuse).", facts={"p": FRAME["name"].map(Term)}))
