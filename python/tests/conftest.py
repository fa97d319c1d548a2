import gc
import os
from collections.abc import Iterator

import pytest

from support import busy_children, wait_until


@pytest.fixture(autouse=True)
def nothing_is_left_at_work() -> Iterator[None]:
    """A test may leave children that are kept for the next call, and no others."""
    yield
    if os.path.isdir("/proc") and busy_children():
        gc.collect()
        wait_until(lambda: not busy_children())
