import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from lmcore.ui.shared.turns import Turns


def test_visitors_are_served_in_the_order_they_came():
    turns, served = Turns(patience=0.001), []

    def visit(number, is_waiting):
        with turns.take(is_waiting.set):
            served.append(number)

    with ThreadPoolExecutor(8) as pool, turns.take(pytest.fail):
        for number in range(8):
            is_waiting = threading.Event()
            pool.submit(visit, number, is_waiting)
            assert is_waiting.wait(30)
        assert served == []
    assert served == list(range(8))


def test_one_who_leaves_the_line_holds_up_nobody():
    turns = Turns(patience=0.001)

    def leave():
        raise InterruptedError

    with pytest.raises(InterruptedError), turns.take(pytest.fail), turns.take(leave):
        pytest.fail("two were served at once")
    with turns.take(lambda: pytest.fail("the line was not empty")):
        pass


def test_whoever_repeats_an_earlier_request_stands_right_behind_it():
    turns, served = Turns(patience=0.001), []

    def visit(request, is_waiting):
        with turns.take(is_waiting.set, request):
            served.append(request)

    with ThreadPoolExecutor(5) as pool, turns.take(pytest.fail):
        for request in "abacb":
            is_waiting = threading.Event()
            pool.submit(visit, request, is_waiting)
            assert is_waiting.wait(30)
    assert "".join(served) == "aabbc"
