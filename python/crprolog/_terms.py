"""Ground terms. A term keeps its text and takes it apart on demand, so no depth of nesting needs recursion."""

import operator
import re
import reprlib
import unicodedata
from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import Union

Value = Union["Term", int, str]
"""What a term's argument can be. A `str` is a string of the language; a constant is a `Term`."""

ValueLike = Union[Value, tuple["ValueLike", ...]]
"""A `Value`, or a tuple of them."""

_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n"}
_NEEDS_ESCAPE = re.compile(r'[\\"\n\r\x00\ud800-\udfff]')
_ESCAPE = re.compile(r"\\(u....|.)")
_TOKEN = re.compile(r'"(?:[^"\\\n]|\\["\\n]|\\u[0-9A-Fa-f]{4})*"|[(),]|[^\s(),"]+|"')
_STRING_OR_AMPERSAND = re.compile(r'"(?:[^"\\]|\\.)*"|&')
_NUMBER = re.compile(r"-?[0-9]+")
# PDDL's names have hyphens.
_ASCII_NAME = re.compile(r"_*[a-z][\w'-]*", re.ASCII)
_BOUNDS = ("#inf", "#sup")


@total_ordering
class Term:
    """A ground term or literal, such as `on(a,table)` or `-alive`. It is immutable and prints in the language's syntax.

    `Term("at", Term("robot"), "Room 1", 3)` is `at(robot,"Room 1",3)`. A tuple has the empty name.
    """

    __slots__ = ("_text", "_arguments")
    __match_args__ = ("name", "arguments")
    _text: str
    _arguments: tuple[Value, ...] | None

    def __init__(self, name: str, *arguments: ValueLike, negated: bool = False) -> None:
        if name != "":
            _require_name(name)
        texts = [text_of(argument) for argument in arguments]
        inside = ",".join(texts) + ("," if name == "" and len(texts) == 1 else "")
        self._text = ("-" if negated else "") + (name if name and not texts else f"{name}({inside})")
        self._arguments = None

    @staticmethod
    def parse(text: str) -> "Term":
        """Reads one ground term, written without arithmetic. Anything else is a `ValueError`."""
        try:
            parts = [printed("".join(_canonical(_TOKEN.findall(part)))) for part in _parts(text)]
            return parts[0] if len(parts) == 1 else _joint(parts)
        except ValueError as bad:
            raise ValueError(f"{text[:80]!r} is not one ground term: {bad}") from None

    @property
    def name(self) -> str:
        """The name without its sign. A number or string that stands alone in an answer has its text as its name."""
        if self._text[0] == '"' or _NUMBER.fullmatch(self._text):
            return self._text
        if len(_parts(self._text)) > 1:
            return "&"
        return self._text.partition("(")[0].lstrip("-")

    @property
    def negated(self) -> bool:
        """Whether it has a classical negation, as `-alive` does."""
        return self._text[0] == "-" and not self._text[1].isdigit()

    @property
    def arguments(self) -> tuple[Value, ...]:
        """The arguments, with numbers as `int` and strings as `str`."""
        if self._arguments is None:
            parts = _parts(self._text)
            inside = self._text.partition("(")[2][:-1] if self._text[-1] == ")" else ""
            self._arguments = tuple(map(value_of, parts if len(parts) > 1 else split(inside)))
        return self._arguments

    def __neg__(self) -> "Term":
        return Term(self.name, *self.arguments, negated=not self.negated)

    def __and__(self, other: "Term") -> "Term":
        """The joint action that does both in one step. Its name is `&`, and its arguments are its parts."""
        if not isinstance(other, Term):
            return NotImplemented
        return _joint(all_printed(_parts(self._text) + _parts(other._text)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Term) and self._text == other._text

    def __lt__(self, other: "Term") -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        return _sort_key(self._text) < _sort_key(other._text)

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        return self._text

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return printed, (self._text,)


def printed(text: str) -> Term:
    """The term of a text that is already as the command prints it."""
    term = Term.__new__(Term)
    term._text = text
    term._arguments = None
    return term


def all_printed(texts: Iterable[str]) -> tuple[Term, ...]:
    return tuple(map(printed, texts))


def value_of(text: str) -> Value:
    if text[0] == '"':
        return _ESCAPE.sub(_unescape, text[1:-1])
    return int(text) if _NUMBER.fullmatch(text) else printed(text)


def text_of(value: ValueLike) -> str:
    if isinstance(value, Term):
        return value._text
    if isinstance(value, str):
        return '"' + _NEEDS_ESCAPE.sub(_escape, value) + '"'
    if isinstance(value, tuple):
        return Term("", *value)._text
    if is_truth_value(value) or not hasattr(value, "__index__"):
        raise TypeError(f"{reprlib.repr(value)} is no term: use an int, a str, a tuple or a Term")
    number = operator.index(value)
    if not -2**63 <= number < 2**63:
        raise ValueError(f"{number} does not fit in 64 bits")
    return str(number)


def is_truth_value(value: object) -> bool:
    """Whether it is Python's or NumPy's True or False."""
    return type(value).__name__ in ("bool", "bool_")


def split(text: str) -> Iterator[str]:
    """The parts between the commas that no bracket or string encloses."""
    depth = start = 0
    for token in _TOKEN.finditer(text):
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        if depth == 0 and token[0] == ",":
            yield text[start:token.start()]
            start = token.end()
    if text[start:].strip():
        yield text[start:]


def _parts(text: str) -> list[str]:
    """The parts of a joint action. Any other term is its own only part."""
    if "&" not in text:
        return [text]
    signs = [match.start() for match in _STRING_OR_AMPERSAND.finditer(text) if match[0] == "&"]
    return [text[start + 1:end].strip() for start, end in zip([-1, *signs], [*signs, len(text)])]


def _joint(parts: Iterable[Term]) -> Term:
    actions = sorted(set(parts), key=_language_order)
    for action in actions:
        if not action._text.lstrip("_")[0].isalpha():
            raise ValueError(f"{action} is no action, so it cannot be part of a joint action")
    return printed(" & ".join(action._text for action in actions))


def _language_order(value: Value) -> tuple[object, ...]:
    """The order of the language's `<`, in which the command prints the parts of a joint action."""
    if isinstance(value, int):
        return 1, value
    if isinstance(value, str):
        return 3, value
    if value._text in _BOUNDS:
        return (0,) if value._text == "#inf" else (5,)
    arguments = tuple(map(_language_order, value.arguments))
    return 4 if arguments else 2, value.negated, len(arguments), value.name, arguments


def _escape(character: "re.Match[str]") -> str:
    return _ESCAPES.get(character[0]) or f"\\u{ord(character[0]):04X}"


def _unescape(escape: "re.Match[str]") -> str:
    if escape[1].startswith("u"):
        return chr(int(escape[1][1:], 16))
    return "\n" if escape[1] == "n" else escape[1]


def _require_name(name: str) -> None:
    if _ASCII_NAME.fullmatch(name) and name != "not":
        return
    kinds = [unicodedata.category(letter) for letter in name.lstrip("_").replace("_", "0").replace("'", "0")]
    starts_well = kinds[:1] in (["Ll"], ["Lt"], ["Lm"], ["Lo"])
    goes_on_well = all(kind[0] == "L" or kind in ("Nd", "Mn", "Mc") for kind in kinds)
    if name == "not" or not starts_well or not goes_on_well:
        raise ValueError(
            f"{name!r} is not a name: that is one word which starts in lower case; pass other text as a str")


def _canonical(tokens: list[str]) -> list[str]:
    """Checks the tokens of one term, and writes them as the command would."""
    written: list[str] = []
    # For each open bracket: its place in `written`, whether it starts a tuple, and the commas in it so far.
    brackets: list[tuple[int, bool, int]] = []
    is_whole = takes_arguments = False
    for token, following in zip(tokens, [*tokens[1:], ""]):
        if token == "-" and following == "(" and not is_whole:
            written.append(token)
        elif token == "(" and (takes_arguments or not is_whole):
            brackets.append((len(written), not is_whole, 0))
            written.append(token)
        elif token == "," and is_whole and brackets:
            start, is_tuple, commas = brackets.pop()
            brackets.append((start, is_tuple, commas + 1))
            written.append(token)
        elif token == ")" and brackets:
            _close(written, *brackets.pop())
        elif is_whole or token in ("(", ",", ")", '"'):
            raise ValueError(f"unexpected {token!r}")
        else:
            written.append(_leaf(token))
        is_whole = token not in ("(", ",", "-")
        takes_arguments = is_whole and token.lstrip("-_")[:1].isalpha()
    if brackets or not is_whole:
        raise ValueError("it ends too early")
    return written


def _close(written: list[str], start: int, is_tuple: bool, commas: int) -> None:
    is_empty = len(written) == start + 1
    if written[-1] == "," and not (is_tuple and commas == 1):
        raise ValueError("unexpected ')'")
    if commas == 0 and not is_empty and written[start - 1] == "-":
        raise ValueError("a sign stands directly before a name or a number")
    # The brackets of f() and of (a) mean nothing.
    if commas == 0 and is_tuple != is_empty:
        written[start] = ""
    else:
        written.append(")")


def _leaf(token: str) -> str:
    if token[0] == '"' or _NUMBER.fullmatch(token):
        return text_of(value_of(token))
    if token not in _BOUNDS:
        _require_name(token.removeprefix("-"))
    return token


def _sort_key(text: str) -> list[tuple[int, str]]:
    """Alphabetical, but with numbers by value and before all else."""
    return [(int(token), "") if _NUMBER.fullmatch(token) else (2**63, token) for token in _TOKEN.findall(text)]
