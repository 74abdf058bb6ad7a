"""``ig``, a Pareto iterated greedy for every variant. It is no part of the paper."""
