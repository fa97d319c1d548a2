"""Python's containers as facts. Each kind is read in its one plain sense, or refused with what to write instead.

pandas, NumPy, Polars and Arrow are recognised by their methods, so none of them is ever imported.
"""

import dataclasses
import io
import numbers
import reprlib
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, Union

from ._terms import Term, ValueLike, is_truth_value, text_of

Table = Iterable[Any]
"""The rows of one predicate: a list, a DataFrame or an array. A row is a value, a tuple, a dataclass or a dict."""

Facts = Union[Mapping[str, Table], Iterable[Union[Term, str, tuple[ValueLike, ...]]]]
"""Rows by predicate, as in `{"edge": [(1, 2)]}`, or atoms, as in `[("edge", 1, 2), Term("start", 1)]`."""

_BYTES = (bytes, bytearray, memoryview)

# Beyond this, a float no longer says which whole number it is.
_LARGEST_EXACT_FLOAT = 2**53


def fact_texts(facts: Facts) -> list[str]:
    """The text of each fact, as the command prints it."""
    if isinstance(facts, (str, Term)):
        raise TypeError("facts is a list of atoms, or a dict of rows by predicate")
    if _is_frame(facts):
        raise TypeError('a table needs the name of its predicate, as in facts={"part": table}')
    if isinstance(facts, Mapping):
        return [text for predicate, table in facts.items() for text in _table_texts(predicate, table)]
    return [_atom_text(fact) for fact in items_of(facts, "facts")]


def items_of(container: Any, subject: str) -> Iterable[Any]:
    """The items of a container, where iterating it gives all that it holds and nothing else."""
    if isinstance(container, (str, *_BYTES, io.IOBase)) or not isinstance(container, Iterable):
        raise TypeError(f"{subject} must be a list, and not {reprlib.repr(container)}")
    if isinstance(container, (set, frozenset)):
        # The order of a set changes from run to run, and the order of answers would change with it.
        return sorted(container, key=repr)
    if isinstance(container, Set):
        return container
    if isinstance(container, Mapping):
        raise TypeError(f"{subject} must be a list, and a dict could mean several; pass its .items() or its .keys()")
    if _is_pandas(container) and not _is_frame(container):
        _require_plain_index(container, subject)
    elif any(hasattr(container, name) for name in ("columns", "keys", "edges")):
        raise TypeError(f"{subject} must be a list, and iterating a {type(container).__name__} gives only a part of it")
    return _array_items(container) if hasattr(container, "dtype") and hasattr(container, "flat") else container


def cell_text(value: Any) -> str:
    """A value from a table. Tables often hold whole numbers as floats, so those count."""
    if type(value) in (int, str, Term):
        return text_of(value)
    is_float = isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral)
    if is_float:
        number = float(value)
        if number != number:
            raise ValueError("a value is missing (NaN); drop that row or fill it in")
        if not number.is_integer() or number != value or abs(number) >= _LARGEST_EXACT_FLOAT:
            raise TypeError(f"{value} is no term, since numbers are whole; scale or round it")
        return str(int(number))
    if is_truth_value(value):
        raise TypeError(f"{value} is no term; keep only the rows where it holds, or make it 0 or 1")
    return text_of(value)


def _table_texts(predicate: str, table: Any) -> Iterator[str]:
    name = _predicate_text(predicate)
    subject = f"the facts of {predicate}"
    keys: list[Any] | None = None
    for number, row in enumerate(_rows(table, subject), 1):
        try:
            if isinstance(row, Mapping):
                keys = list(row) if keys is None else keys
                row = _in_order(row, keys)
            yield _joined(name, _cells(row))
        except (TypeError, ValueError) as bad:
            kind = TypeError if isinstance(bad, TypeError) else ValueError
            raise kind(f"{subject}, row {number}: {bad}") from None


def _rows(table: Any, subject: str) -> Iterable[Any]:
    rows: Iterable[Any]
    if _is_pandas(table) and _is_frame(table):
        _require_plain_index(table, subject)
        rows = table.itertuples(index=False, name=None)
    elif hasattr(table, "iter_rows") and hasattr(table, "columns"):
        rows = table.iter_rows()
    elif hasattr(table, "to_pylist") and hasattr(table, "column_names"):
        rows = zip(*(column.to_pylist() for column in table.columns))
    elif isinstance(table, (str, Term, int)) or _is_record(table):
        raise TypeError(f"{subject} must be a list of rows, such as [{reprlib.repr(table)}]")
    else:
        rows = items_of(table, subject)
    return rows


def _cells(row: Any) -> Iterable[Any]:
    if isinstance(row, (tuple, list)):
        return row
    if isinstance(row, (int, str, Term, *_BYTES)):
        return (row,)
    if dataclasses.is_dataclass(row) and not isinstance(row, type):
        return [getattr(row, field.name) for field in dataclasses.fields(row)]
    if isinstance(row, Set):
        raise TypeError("a set has no order, so it is no row; use a tuple")
    is_numpy_record = bool(getattr(getattr(row, "dtype", None), "names", None))
    if isinstance(row, Sequence) or is_numpy_record or getattr(row, "ndim", None) == 1:
        return tuple(row)
    return (row,)


def _in_order(row: Mapping[Any, Any], keys: list[Any]) -> list[Any]:
    if row.keys() != set(keys):
        raise ValueError(f"its keys are {list(row)}, and those of the first row are {keys}")
    return [row[key] for key in keys]


def _array_items(array: Any) -> Iterable[Any]:
    # tolist is quick, but it would turn dates and durations into numbers.
    items: Iterable[Any] = array.tolist() if array.dtype.kind in "iufU" and array.ndim > 0 else array
    return items


def _atom_text(fact: Any) -> str:
    if isinstance(fact, (Term, str)):
        atom = Term.parse(fact) if isinstance(fact, str) else fact
        return str(atom)
    if _is_record(fact) and getattr(fact, "_fields", [""])[0] != "predicate":
        name = type(fact).__name__.lower()
        raise TypeError(f'{reprlib.repr(fact)} is a row, and needs its predicate, as in facts={{"{name}": rows}}')
    if isinstance(fact, (tuple, list)) and fact and isinstance(fact[0], str):
        return _joined(_predicate_text(fact[0]), fact[1:])
    raise TypeError(f'{reprlib.repr(fact)} is no fact: use a Term, or a tuple such as ("edge", 1, 2)')


def _predicate_text(predicate: object) -> str:
    if not isinstance(predicate, str) or predicate in ("", "-"):
        raise TypeError(f'{predicate!r} is not the name of a predicate, such as "edge" or "-holds"')
    return str(Term(predicate.removeprefix("-"), negated=predicate.startswith("-")))


def _joined(predicate: str, cells: Iterable[Any]) -> str:
    arguments = ",".join(map(cell_text, cells))
    return f"{predicate}({arguments})" if arguments else predicate


def _require_plain_index(table: Any, subject: str) -> None:
    """An index with a name or with labels is data, and it is not plain whether it belongs in the facts.

    Other integers than 0, 1, ... are the old row numbers in a filtered DataFrame. In a Series they are as often keys.
    """
    index = table.index
    if len(index) == 0:
        return
    has_labels = any(name is not None for name in index.names) or index.dtype.kind not in "iu"
    if has_labels or not (_is_frame(table) or _has_row_numbers(table)):
        raise TypeError(
            f"{subject}: the index of this {type(table).__name__} may hold data. "
            "Use .reset_index() to make it the first arguments, or .reset_index(drop=True) to leave it out")


def _has_row_numbers(series: Any) -> bool:
    # The counts of the values 0, 1, ... have the same labels as row numbers, but pandas keeps those as a range.
    index = series.index
    return type(index).__name__ == "RangeIndex" and index.start == 0 and index.step == 1


def _is_pandas(table: object) -> bool:
    return hasattr(type(table), "reset_index") and hasattr(type(table), "iloc")


def _is_frame(table: object) -> bool:
    return hasattr(type(table), "columns") and not isinstance(table, Mapping)


def _is_record(value: object) -> bool:
    return dataclasses.is_dataclass(value) or (isinstance(value, tuple) and hasattr(value, "_fields"))
