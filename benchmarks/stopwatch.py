"""Runs a command, then adds a line to its output: its seconds and its peak memory in MB.

A process starts with the peak of its parent, so the parent has to be as small as this one.
"""

import os
import sys
import time

start = time.perf_counter()
_, _, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
