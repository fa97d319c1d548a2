"""Literals as users give them: a term, a text, a list, or a dict that says of each atom whether it holds."""

import numbers
import reprlib
from collections.abc import Iterable, Mapping, Set
from typing import Any, Union

from ._tables import items_of
from ._terms import Term, is_truth_value, split

Literals = Union[Term, str, Iterable[Union[Term, str]]]
"""One literal or several. A string is read as ground terms with commas between them."""

TruthValues = Union[Literals, Mapping[Term, bool], Mapping[str, bool]]
"""Literals that hold, or a dict that says of each whether it does."""


def truth_of(value: object, subject: object) -> bool:
    """True or False, or 1 or 0. Python would also take "no" to be true, and None to be false."""
    if is_truth_value(value) or (isinstance(value, numbers.Integral) and value in (0, 1)):
        return bool(value)
    raise TypeError(f"{subject} must be True or False, and not {reprlib.repr(value)}")


def truth_values(given: Any, subject: str) -> list[tuple[Term, bool]]:
    """Each literal, and whether it is said to hold."""
    if isinstance(given, Term):
        return [(given, True)]
    if isinstance(given, str):
        return [(Term.parse(text), True) for text in split(given)]
    if _has_truth_values(given):
        return [
            (literal, truth_of(value, f"{subject}: the value of {literal}"))
            for key, value in given.items() for literal in literals_of(key, subject)]
    if _is_pair(given):
        return truth_values({given[0]: given[1]}, subject)
    if not isinstance(given, Iterable):
        raise TypeError(f"{subject}: {reprlib.repr(given)} is no literal; use a Term or its text")
    return [pair for item in items_of(given, subject) for pair in truth_values(item, subject)]


def literals_of(given: Any, subject: str) -> list[Term]:
    """For things that are only named, such as actions, of which it would mean nothing to say False."""
    pairs = truth_values(given, subject)
    for literal, holds in pairs:
        if not holds:
            raise ValueError(f"{subject} takes a list, so it cannot say False of {literal}; leave that out")
    return [literal for literal, _ in pairs]


def sequence_of(given: Any, subject: str) -> list[Term]:
    """For things whose order matters."""
    if isinstance(given, (set, frozenset)) and len(given) > 1:
        raise TypeError(f"{subject} is in order, and a set has none; use a list")
    return literals_of(given, subject)


def names_of(given: Any, subject: str) -> list[Term]:
    """For things that are asked about. A dict gives its keys, so earlier results can be asked about again."""
    return literals_of(list(given) if isinstance(given, Mapping) else given, subject)


def fluents_of(given: Any, subject: str) -> list[Term]:
    """For fluents, where False means that the opposite literal holds."""
    return [literal if holds else -literal for literal, holds in truth_values(given, subject)]


def formula_of(given: Any, subject: str) -> str:
    """An observation about answer sets, where False means `not`. A text is a formula already."""
    if isinstance(given, str):
        return given
    return ", ".join(str(literal) if holds else f"not {literal}" for literal, holds in truth_values(given, subject))


def question_of(given: object, subject: str) -> str:
    if not isinstance(given, (Term, str)):
        raise TypeError(f"{subject} is a Term or a text, and not {reprlib.repr(given)}")
    return str(given) if isinstance(given, Term) else given


def _has_truth_values(given: Any) -> bool:
    if isinstance(given, Mapping):
        return not isinstance(given, Set)
    # A pandas Series is a dict if its index has the labels.
    return getattr(given, "ndim", None) == 1 and hasattr(given, "items") and given.index.dtype.kind == "O"


def _is_pair(given: object) -> bool:
    """Whether it is an entry of a dict of truth values, such as `("lit", False)`."""
    return isinstance(given, tuple) and len(given) == 2 and is_truth_value(given[1])
