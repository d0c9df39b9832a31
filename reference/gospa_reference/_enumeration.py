"""The two sets that the paper minimises over. The tests compare both with the Coq model."""

import itertools
from collections.abc import Iterator

Pairs = tuple[tuple[int, int], ...]


def permutations(n: int) -> Iterator[tuple[int, ...]]:
    """Pi_n: every permutation of 0, ..., n - 1."""
    return itertools.permutations(range(n))


def assignment_sets(n: int, m: int) -> Iterator[Pairs]:
    """Gamma: every set of pairs (i, j), i < n and j < m, in which no i and no j repeats."""
    for size in range(min(n, m) + 1):
        for rows in itertools.combinations(range(n), size):
            for columns in itertools.permutations(range(m), size):
                yield tuple(zip(rows, columns, strict=True))
