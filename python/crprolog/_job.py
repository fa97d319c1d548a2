"""One call's inputs and options, as a request to the command."""

import os
import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, Union

from ._errors import Json
from ._functions import Functions, functions_of
from ._tables import Facts, fact_texts
from ._terms import ValueLike, is_truth_value, text_of

Source = Union[str, "os.PathLike[str]"]
"""Program text, or the path of a file."""

Constants = Mapping[str, ValueLike]
Semantics = Literal["views", "abductive", "pareto"]
Minimality = Literal["subset", "cardinality"]
Raising = tuple[str, int, int]

# No program ends like this, since its last statement would lack the full stop.
_FILE_NAME = re.compile(r"[^\n%;]*\.(lp|sp|act|pddl|asp|aspif|sparc|cr|crp|xml|txt)", re.IGNORECASE)
_SHORTEST_TIME_LIMIT, _LONGEST_TIME_LIMIT = 0.001, 1e6


@dataclass(frozen=True)
class Job:
    """It holds copies of its inputs, so it can be run later, and again for the page that a notebook shows."""

    command: str
    sources: tuple[str | Path, ...]
    facts: tuple[str, ...]
    functions: Functions
    flags: tuple[str, ...]
    timeout: float | None
    folder: str

    @staticmethod
    def of(command: str, sources: Sequence[Source], facts: Facts | None, constants: Constants | None,
           timeout: float | None, flags: Sequence[str], functions: Functions | None = None) -> "Job":
        if not sources:
            raise TypeError("give a program, as text or as a path")
        if constants is not None and not isinstance(constants, Mapping) and constants not in ((), []):
            raise TypeError('constants is a dict, such as {"n": 8}')
        definitions = [f"--const={name}={text_of(value)}" for name, value in (constants or {}).items()]
        return Job(
            command=command,
            sources=tuple(map(_source, sources)),
            facts=() if facts is None else tuple(fact_texts(facts)),
            functions=functions_of(functions),
            flags=(*definitions, *checked_flags(flags)),
            timeout=checked_timeout(timeout),
            folder=os.getcwd())

    def with_options(self, **options: object) -> "Job":
        """Adds `--max-steps=3` for `max_steps=3`, a bare flag for True, and nothing for None or False."""
        return replace(self, flags=(*self.flags, *flags_of(**options)))

    def with_raising(self, raising: Raising | None) -> "Job":
        if raising is None:
            return self
        name, least, most = raising
        return replace(self, flags=(*self.flags, f"--raise={name}={least}..{most}"))

    def with_time_limit(self) -> "Job":
        return self.with_options(time_limit=time_limit_of(self.timeout))

    def request(self) -> Json:
        """The request that runs the command."""
        arguments, inputs = self.arguments_and_inputs()
        return {"run": [self.command, *arguments], **inputs}

    def arguments_and_inputs(self) -> tuple[list[str], Json]:
        arguments = list(self.flags)
        texts: dict[str, str] = {}
        for source in self.sources:
            if isinstance(source, Path):
                arguments.append(os.path.join(".", source) if str(source).startswith("-") else str(source))
            else:
                name = f"<text {len(texts) + 1}>" if texts else "<text>"
                texts[name] = source
                arguments.append(name)
        inputs = {"texts": texts, "facts": self.facts, "functions": list(self.functions), "folder": self.folder}
        return arguments, inputs


def flags_of(**options: object) -> list[str]:
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if is_truth_value(value):
            flags += [flag] if value else []
        elif isinstance(value, (list, tuple, Set, Mapping)):
            raise TypeError(f"{name} takes one value, and not a {type(value).__name__}")
        elif value is not None:
            flags.append(f"{flag}={value}")
    return flags


def checked_flags(flags: Sequence[str]) -> list[str]:
    if isinstance(flags, (str, bytes, Mapping)) or (isinstance(flags, Set) and len(flags) > 1):
        raise TypeError('flags is a list, such as ["--max-depth", "50"]')
    return [os.fsdecode(flag) for flag in flags]


def checked_timeout(timeout: float | None) -> float | None:
    if timeout is not None and not timeout > 0:
        raise ValueError("timeout is a positive number of seconds, or None")
    return None if timeout is None else min(float(timeout), _LONGEST_TIME_LIMIT)


def time_limit_of(timeout: float | None) -> str | None:
    return None if timeout is None else f"{max(timeout, _SHORTEST_TIME_LIMIT):.3f}"


def _source(source: Source) -> str | Path:
    if not isinstance(source, (str, os.PathLike)):
        hint = "; pass several as solve(*programs)" if isinstance(source, (list, tuple)) else ""
        raise TypeError(f"a program is a text or a path, and not a {type(source).__name__}{hint}")
    return source if isinstance(source, str) and not _FILE_NAME.fullmatch(source) else Path(source)
