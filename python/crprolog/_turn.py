"""The lock that lets threads take turns at one child."""

import threading

from ._errors import Error


class Turn:
    """A thread that asks for it twice gets an error, where a plain lock would wait for ever."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holder: int | None = None

    def __enter__(self) -> None:
        if self._holder == threading.get_ident():
            raise Error("a function cannot use the search, reasoner or agent that is calling it")
        self._lock.acquire()
        self._holder = threading.get_ident()

    def __exit__(self, *failure: object) -> None:
        self._holder = None
        self._lock.release()
