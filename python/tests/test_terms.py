import pickle
import random

import pytest

import crprolog
from crprolog import Term, Value

AWKWARD = [
    '"', "\\", "\n", "\r", "\t", "\0", "\x1a", "\x85", "\u2028", "\ufeff", "\\n",
    "%", "%*", ").", "(", ",", " ", "é", "😀", "}", "a"]


def random_value(chance: random.Random, depth: int) -> Value:
    kind = chance.randrange(5 if depth > 0 else 3)
    if kind == 0:
        return chance.choice([0, -1, 7, 2**63 - 1, -2**63])
    if kind == 1:
        return "".join(chance.choices(AWKWARD, k=chance.randrange(5)))
    if kind == 2:
        return Term.parse(chance.choice(["a", "-b", "_c'", "größe", "#inf", "#sup", "()"]))
    arguments = [random_value(chance, depth - 1) for _ in range(chance.randrange(1, 4))]
    return Term("f" if kind == 3 else "", *arguments, negated=chance.random() < 0.3)


def test_any_value_comes_back_from_the_engine_as_it_went_in() -> None:
    chance = random.Random(1)
    rows = [(number, random_value(chance, 3)) for number in range(500)]
    [answer] = crprolog.solve("#show p/2.", facts={"p": rows})
    assert sorted(answer.rows("p"), key=lambda row: row[0]) == rows
    assert set(answer.literals) == {Term("p", *row) for row in rows}


def test_the_text_of_a_term_reads_back_here_and_in_the_engine() -> None:
    chance = random.Random(2)
    terms = [Term("p", random_value(chance, 3)) for _ in range(300)]
    assert [Term.parse(str(term)) for term in terms] == terms
    [answer] = crprolog.solve("".join(f"{term}.\n" for term in terms))
    assert set(answer.literals) == set(terms)


def test_a_term_has_its_parts() -> None:
    term = Term.parse(' -at( robot , "Room (1), left", -3, (1,) ) ')
    assert (term.name, term.negated) == ("at", True)
    assert term.arguments == (Term("robot"), "Room (1), left", -3, Term("", 1))
    assert str(-term) == 'at(robot,"Room (1), left",-3,(1,))'
    assert pickle.loads(pickle.dumps(term)) == term
    match term:
        case Term("at", (Term(who), _, number, _)):
            assert (who, number) == ("robot", -3)
        case _:
            pytest.fail("no match")


@pytest.mark.parametrize("text, printed", [
    ("f()", "f"), ("(a)", "a"), ("f((a),(b,c))", "f(a,(b,c))"), ("p(007)", "p(7)"),
    (r'"\u0041\u000d"', r'"A\u000D"')])
def test_equal_terms_have_one_text(text: str, printed: str) -> None:
    assert str(Term.parse(text)) == printed


@pytest.mark.parametrize("text", [
    "", "p(X)", "p(", "p)", "p q", "p. q", "p(1+2)", "p(,)", "f(a,)", 'p("a)', "p,q", "1(2)",
    "f(a)(b)", "not", "-", "--a", "-(-a)"])
def test_what_is_not_one_ground_term_is_refused(text: str) -> None:
    with pytest.raises(ValueError, match="not one ground term"):
        Term.parse(text)


@pytest.mark.parametrize("name", ["Robot", "two words", "a.", "_", "1a", "a\n", "p(1)", "É"])
def test_a_name_is_one_word_in_lower_case(name: str) -> None:
    with pytest.raises(ValueError, match="not a name"):
        Term(name)


@pytest.mark.parametrize("value", [1.5, None, True, [1], b"a"])
def test_other_values_are_no_terms(value: Value) -> None:
    with pytest.raises(TypeError, match="no term"):
        Term("p", value)


def test_numbers_sort_by_value() -> None:
    assert str(sorted(map(Term.parse, ["q", "p(10)", "p(a)", "p(9)"]))) == "[p(9), p(10), p(a), q]"


def test_depth_needs_no_stack() -> None:
    deep = Term.parse("s(" * 5000 + "0" + ")" * 5000)
    [answer] = crprolog.solve("#show p/1.", facts=[Term("p", deep)])
    assert answer.rows("p") == [(deep,)]


def test_a_shown_number_or_string_is_a_term_too() -> None:
    [answer] = crprolog.solve('#show -3. #show "f(a)". #show (1,2).')
    parts = {(term.name, term.negated, term.arguments) for term in answer}
    assert parts == {("-3", False, ()), ('"f(a)"', False, ()), ("", False, (1, 2))}
