import tracemalloc

import joblib
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

from lmcore.studies import study
from lmcore.studies.batches import Job, running_totals, totals


def count_and_sum(rng, count):
    return np.array([count, rng.random(count).sum()])


def small_study(**more):
    return study(["arma,ar:0.5", "fgn"], [100, 200], ["lo", "local_whittle"], 600, seed=3, **more).to_frame()


def test_every_replication_runs_once_and_progress_reaches_one():
    seen = []
    jobs = [Job("a", count_and_sum, 1000, 1001), Job("b", count_and_sum, 10**6, 3)]
    assert [total[0] for total in totals(jobs, progress=seen.append)] == [1001, 3]
    assert seen == sorted(set(seen))
    assert seen[-1] == 1


def test_a_jobs_numbers_depend_on_its_name_and_the_seed_but_not_on_other_jobs():
    a, b = (Job(name, count_and_sum, 100, 600) for name in "ab")
    alone, together = totals([b]), totals([a, b])
    assert alone[0][1] == together[1][1] != together[0][1]
    assert totals([b], seed=1)[0][1] != alone[0][1]


def test_batches_do_not_repeat_each_other():
    steps = [sums[0][1] for sums in running_totals([Job("a", count_and_sum, 100, 1000)])]
    assert len(set(np.diff([0, *steps]).round(9))) == 4


def test_no_work_is_done_after_a_stop():
    calls = []
    steps = running_totals([Job("a", lambda rng, count: calls.append(count) or count, 100, 10**12)])
    assert next(steps) == [250]
    steps.close()
    assert calls == [250]


def test_two_workers_give_the_numbers_of_one():
    pd.testing.assert_frame_equal(small_study(workers=2), small_study(), check_exact=True)


def test_a_dask_cluster_gives_the_same_numbers():
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        with joblib.parallel_config(backend="dask"):
            remote = small_study()
        assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > 0
    pd.testing.assert_frame_equal(remote, small_study(), check_exact=True)


def test_memory_does_not_grow_with_the_replications():
    def peak(replications):
        tracemalloc.start()
        study("fgn", 500, "rescaled_variance", replications)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(10_000) == pytest.approx(peak(500), rel=0.2)
