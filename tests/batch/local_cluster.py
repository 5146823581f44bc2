"""A Dask cluster in one process, which a test can spoil or kill as a whole.

It prints its address. Then it runs each line of standard input, and prints the number of workers.
"""

import sys
import time

from distributed import LocalCluster


def until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


with LocalCluster(
    n_workers=0,
    threads_per_worker=1,
    processes=False,
    protocol="tcp",
    host="127.0.0.1",
    dashboard_address=None,
    scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # or it listens on every address
) as cluster:
    print(cluster.scheduler_address, flush=True)
    for line in sys.stdin:
        exec(line)
        print(len(cluster.scheduler.workers), flush=True)
