"""The baseline for floors: read a map or a floor plan, and do one breadth-first search.

Usage: plain_search.py FILE [X,Y]. It prints how many cells it reached, and the greatest distance.
"""

import sys
from collections import deque

with open(sys.argv[1]) as file:
    rows = file.read().split("\nmap\n")[-1].split()
walls = "@OTW#" if sys.argv[2:] else "#"
free = {(x, y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark not in walls}
if sys.argv[2:]:
    x, y = map(int, sys.argv[2].split(","))
else:
    x, y = next((row.index("@"), y) for y, row in enumerate(rows) if "@" in row)

distances = {(x, y): 0}
queue = deque(distances)
while queue:
    x, y = cell = queue.popleft()
    for near in ((x, y - 1), (x - 1, y), (x + 1, y), (x, y + 1)):
        if near in free and near not in distances:
            distances[near] = distances[cell] + 1
            queue.append(near)
print(f'{{"cells": {len(distances)}, "furthest": {max(distances.values())}}}')
