from threading import Event, Thread

import pytest

from acfui.turns import Queue

PATIENCE = 30


def arrive(queue):
    """Start a visitor's run, and return the event that it sets when its turn comes."""
    ran = Event()

    def run():
        with queue.turn():
            ran.set()

    Thread(target=run, daemon=True).start()
    return ran


def test_runs_wait_for_the_one_ahead_and_then_all_go():
    queue = Queue(longest_seconds=1000)
    with queue.turn():
        others = [arrive(queue) for _ in range(5)]
        assert not any(ran.wait(0.02) for ran in others)
    assert all(ran.wait(PATIENCE) for ran in others)


def test_a_slow_run_holds_nobody_up():
    queue = Queue(longest_seconds=0.01)
    with queue.turn():
        assert arrive(queue).wait(PATIENCE)


def test_an_interrupted_run_gives_up_its_turn():
    queue = Queue(longest_seconds=1000)
    with pytest.raises(KeyboardInterrupt), queue.turn():
        raise KeyboardInterrupt
    assert arrive(queue).wait(PATIENCE)
