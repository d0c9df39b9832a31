"""Plain Python, with the Hungarian method written out."""

import math


def base_distance(u, v):
    squares = 0.0  # pair
    for k in range(len(u)):  # pair
        squares += (u[k] - v[k]) ** 2  # pair
    return math.sqrt(squares)  # pair


def pair_cost(u, v, c, p):
    d = base_distance(u, v)
    if d < c:  # cut-off
        return d**p  # pair
    return c**p  # cut-off


def partners(costs, n, m):
    """The row of each column, or None, for n <= m."""
    row_price, column_price, owner = [0.0] * n, [0.0] * (m + 1), [None] * (m + 1)
    for start in range(n):  # assignment
        owner[m], column = start, m
        reach, previous, done = [math.inf] * m, [m] * m, [False] * (m + 1)
        while owner[column] is not None:
            done[column] = True
            row, step, nearest = owner[column], math.inf, None
            for j in range(m):  # assignment
                if not done[j]:
                    reduced = costs[row][j] - row_price[row] - column_price[j]  # assignment
                    if reduced < reach[j]:  # assignment
                        reach[j], previous[j] = reduced, column
                    if reach[j] < step:  # assignment
                        step, nearest = reach[j], j
            for j in range(m + 1):  # assignment
                if done[j]:
                    row_price[owner[j]] += step  # assignment
                    column_price[j] -= step  # assignment
                else:
                    reach[j] -= step  # assignment
            column = nearest
        while column != m:
            owner[column], column = owner[previous[column]], previous[column]
    return owner[:m]


def gospa(truth, estimate, c, p, alpha):
    small, large = sorted((truth.tolist(), estimate.tolist()), key=len)
    n, m = len(small), len(large)
    costs = [[pair_cost(u, v, c, p) for v in large] for u in small]
    total = 0.0  # total
    for j, i in enumerate(partners(costs, n, m)):
        if i is None:
            price = c**p / alpha  # unassigned
            total += price  # total
        else:
            total += costs[i][j]  # total
    return total ** (1 / p)  # total
