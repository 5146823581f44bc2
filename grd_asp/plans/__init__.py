"""From a goal to its plan graph, the graph of all its legal plans."""
