"""Python functions that a program calls as `@name(...)`."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._tables import cell_text, items_of
from ._terms import Term, value_of

Function = Callable[..., Any]
"""It takes the values of the arguments. It returns one value, or a list of values that each give an instance."""

Functions = Mapping[str, Function]


def functions_of(functions: Functions | None) -> dict[str, Function]:
    if functions is None:
        return {}
    if not isinstance(functions, Mapping):
        raise TypeError('functions is a dict of functions by name, such as {"length": len}')
    for name, function in functions.items():
        if not Term(name).name:
            raise ValueError("a function needs a name")
        if not callable(function):
            raise TypeError(f"the function {name} is {function!r}, which cannot be called")
    return dict(functions)


def call(function: Function, arguments: list[str]) -> list[str]:
    """The texts of a function's values for the texts of its arguments."""
    result = function(*map(value_of, arguments))
    if isinstance(result, (str, tuple)) or not isinstance(result, Iterable):
        return [cell_text(result)]
    return [cell_text(value) for value in items_of(result, "what a function returns")]
