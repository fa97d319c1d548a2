"""Each test here also ends with the check of conftest.py, that no child is left at work."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import crprolog
from crprolog import _child, _process
from support import ENDLESS, EXAMPLES, HOPELESS, busy_children, children, running, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these tests watch processes through /proc")

# It has one answer at once. With the external, it is hopeless.
SWITCHED = """
    #external hard. #defined seen/1. #show seen/1.
    { in(1..25,1..24) } :- hard.
    :- hard, P = 1..25, not in(P,_).
    :- in(P,H), in(Q,H), P < Q.
"""


def cpu_ticks(process: int) -> int:
    return sum(map(int, Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11:13]))


def rests(process: int) -> bool:
    before = cpu_ticks(process)
    time.sleep(0.3)
    return cpu_ticks(process) == before


def test_calls_share_one_child_and_leave_no_thread() -> None:
    _child.end_idle_children()
    seen = set()
    for size in range(1, 20):
        assert len(next(crprolog.solve("p(1..n). { q }.", constants={"n": size})).rows("p")) == size
        assert crprolog.ask("a.", query="a", timeout=60)
        with pytest.raises(crprolog.ProgramError):
            next(crprolog.solve("a :- ("))
        seen.update(children(os.getpid()))
    assert len(seen) == 1
    assert threading.active_count() == 1


def test_a_call_sees_nothing_of_the_one_before() -> None:
    next(crprolog.solve("p(@f(n)) :- q.", facts=["q"], constants={"n": 1}, functions={"f": lambda n: n + 1}))
    assert str(next(crprolog.solve("p(@f(1)).", functions={"f": lambda n: n + 2}))) == "p(3)"
    assert str(next(crprolog.solve("p(n)."))) == "p(n)"


def test_a_kept_child_that_was_killed_is_replaced() -> None:
    list(crprolog.solve("a."))
    for child in _child._idle:
        os.kill(child.process.id, signal.SIGKILL)
        wait_until(lambda: child.process.has_ended)
    assert str(next(crprolog.solve("b."))) == "b"


@pytest.mark.parametrize("taken", [1, 2, 3000])
def test_a_dropped_iterator_ends_its_search(taken: int) -> None:
    for number, _ in enumerate(crprolog.solve(ENDLESS), 1):
        if number == taken:
            assert len(busy_children()) == 1
            break
    assert busy_children() == []
    wait_until(lambda: all(map(rests, children(os.getpid()))))
    assert [str(answer) for answer in crprolog.solve("a.")] == ["a"]


def test_searches_can_be_interleaved_and_run_from_threads() -> None:
    pairs = zip(crprolog.solve("1 { p(1..3) } 1."), crprolog.solve("1 { q(1..3) } 1."))
    assert [(one.literals[0].name, other.literals[0].name) for one, other in pairs] == [("p", "q")] * 3
    with ThreadPoolExecutor(3) as threads:
        assert [len(answer.literals) for answer in threads.map(first_answer, range(40))] == list(range(40))


def test_closing_from_another_thread_ends_the_wait() -> None:
    answers = crprolog.solve(HOPELESS)
    with ThreadPoolExecutor(1) as threads:
        waiting = threads.submit(answers.__next__)
        wait_until(busy_children)
        time.sleep(0.3)
        answers.close()
        assert isinstance(waiting.exception(30), crprolog.Error)


def test_a_reasoners_search_can_be_closed_from_another_thread() -> None:
    with crprolog.Reasoner(SWITCHED) as reasoner, ThreadPoolExecutor(1) as threads:
        answers = reasoner.solve(externals="hard")
        waiting = threads.submit(answers.__next__)
        time.sleep(0.5)
        answers.close()
        assert isinstance(waiting.exception(30), crprolog.Error)
        assert reasoner.solve()


def test_a_closed_iterator_is_exhausted() -> None:
    with crprolog.solve(ENDLESS) as answers:
        next(answers)
    assert busy_children() == []
    assert list(answers) == [] and not answers.complete


def test_a_timeout_comes_after_what_was_found() -> None:
    found: list[crprolog.Answer] = []
    list(crprolog.solve("a."))
    with pytest.raises(TimeoutError):
        for answer in crprolog.solve(ENDLESS, timeout=1):
            found.append(answer)
    assert len(found) > 10


def test_a_timeout_keeps_the_best_answer_so_far() -> None:
    crowded = "1 { in(P,1..24) } 1 :- P = 1..25. :~ in(P,H), in(Q,H), P < Q. [1,P,Q]"
    with pytest.raises(crprolog.Timeout) as raised:
        list(crprolog.solve(crowded, timeout=2))
    assert len(raised.value.partial.literals) == 25


def test_a_timeout_of_a_single_result() -> None:
    with pytest.raises(crprolog.Timeout) as raised:
        crprolog.ask(HOPELESS, query="in(1,1)", timeout=0.3)
    assert not raised.value.partial.complete


def test_a_command_that_ignores_its_time_limit_is_killed(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    stuck = tmp_path / "stuck"
    stuck.write_text("#!/bin/sh\nexec sleep 60\n")
    stuck.chmod(0o755)
    monkeypatch.setenv("CRPROLOG_COMMAND", str(stuck))
    with pytest.raises(crprolog.Timeout):
        next(crprolog.solve("a.", timeout=0.1))
    with pytest.raises(crprolog.Timeout):
        crprolog.Agent("a.", timeout=0.1)


def test_a_command_that_cannot_serve_says_why(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    old = tmp_path / "old"
    old.write_text("#!/bin/sh\necho 'no such library' >&2\nexit 1\n")
    old.chmod(0o755)
    monkeypatch.setenv("CRPROLOG_COMMAND", str(old))
    with pytest.raises(crprolog.Error, match="no such library"):
        next(crprolog.solve("a."))


def test_a_command_that_dies_is_an_error_and_not_the_end_of_the_list() -> None:
    answers = crprolog.solve(ENDLESS)
    next(answers)
    os.kill(busy_children()[0], signal.SIGKILL)
    with pytest.raises(crprolog.Error, match="unexpectedly"):
        list(answers)


@pytest.fixture(params=[True, False], ids=["as on Unix", "as on Windows"])
def ctrl_c(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> Iterator[threading.Timer]:
    """A timer that interrupts this process, under each way of reading from the child."""
    monkeypatch.setattr(_process, "_READS_ARE_INTERRUPTIBLE", request.param)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    yield timer
    timer.join()
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_ends_the_search_even_while_the_iterator_is_kept(ctrl_c: threading.Timer) -> None:
    answers = crprolog.solve(HOPELESS)
    with pytest.raises(KeyboardInterrupt):
        ctrl_c.start()
        next(answers)
    assert busy_children() == []
    assert str(next(crprolog.solve("a."))) == "a"


def test_a_reasoner_is_as_it_was_after_ctrl_c(ctrl_c: threading.Timer) -> None:
    with crprolog.Reasoner(SWITCHED) as reasoner:
        reasoner.add_facts(["seen(1)"])
        with pytest.raises(KeyboardInterrupt):
            ctrl_c.start()
            next(reasoner.solve(externals="hard"))
        assert [str(answer) for answer in reasoner.solve()] == ["seen(1)"]


@pytest.mark.parametrize("ending", [subprocess.Popen.terminate, subprocess.Popen.kill])
@pytest.mark.parametrize("work", [f"list(crprolog.solve({HOPELESS!r}))", "time.sleep(60)"], ids=["busy", "idle"])
def test_the_child_ends_when_python_is_killed(ending: Callable[..., None], work: str) -> None:
    script = f"import crprolog, time; list(crprolog.solve('a.')); print(flush=True); {work}"
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as python:
        assert python.stdout is not None and python.stdout.readline()
        [child] = children(python.pid)
        ending(python)
        wait_until(lambda: child not in running())


def test_python_exits_quietly_with_searches_open() -> None:
    script = (
        f"import crprolog; a = crprolog.solve({ENDLESS!r}); next(a); next(a); r = crprolog.Reasoner({ENDLESS!r}); "
        "b = r.solve(); next(b); next(crprolog.solve('a.', timeout=60))")
    done = subprocess.run([sys.executable, "-X", "dev", "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_search_outlives_the_thread_that_started_it() -> None:
    answers = crprolog.solve(ENDLESS)
    starter = threading.Thread(target=next, args=(answers,))
    starter.start()
    starter.join()
    time.sleep(0.5)
    assert next(answers) is not None


def first_answer(size: int) -> crprolog.Answer:
    return next(crprolog.solve("p(1..n).", constants={"n": size}))


def test_forked_workers_solve_and_leave_the_parents_agent_alone() -> None:
    with crprolog.Agent(EXAMPLES / "airport.act") as agent:
        first_answer(1)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert [len(answer.literals) for answer in pool.map(first_answer, range(1, 5))] == [1, 2, 3, 4]
        fork = os.fork()
        if fork == 0:
            try:
                agent.close()
                agent.tell(goal="at_airport")
            except crprolog.Error as refusal:
                os._exit(0 if "fork" in str(refusal) else 1)
            finally:
                os._exit(1)
        assert os.waitpid(fork, 0)[1] == 0
        assert str(agent.tell(goal="packed").next) == "pack"
        assert len(first_answer(7).literals) == 7
