"""Runs the Python blocks of each page in order. A `text` block straight after one is what it prints."""

import re
import shutil
from pathlib import Path

import pytest

from support import EXAMPLES, REPOSITORY

BLOCK = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)
ALL_PAGES = [REPOSITORY / "README.md", *sorted(REPOSITORY.glob("docs/*.md"))]
PAGES = [page for page in ALL_PAGES if BLOCK.search(page.read_text("utf-8"))]


def test_the_manual_is_among_the_pages() -> None:
    assert REPOSITORY / "docs" / "python.md" in PAGES


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.name))
def test_examples(page: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch,
                  capsys: pytest.CaptureFixture[str]) -> None:
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names: dict[str, object] = {}
    for code, printed in BLOCK.findall(page.read_text("utf-8")):
        exec(compile(code, page.name, "exec"), names)
        output = capsys.readouterr().out
        assert output == printed or not printed, code
    names.clear()
