from concurrent.futures import ThreadPoolExecutor

from benchmarks.classroom import attend


def test_simultaneous_visitors_each_get_the_numbers_of_their_own_series(dashboard):
    """`attend` checks every answer. Visitors 0, 3 and 6 upload files of the same name."""
    with ThreadPoolExecutor(7) as pool:
        answers = list(pool.map(lambda number: attend(dashboard, number, pause=0, changes=3), range(7)))
    assert [len(times) for times in answers] == [3] * 7
