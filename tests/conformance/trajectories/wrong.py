"""Implementations with one fault each, written without the oracle's models of the faults."""

import itertools

import numpy as np
import right
from scipy.optimize import linear_sum_assignment


def _lp(D, gamma, p):
    return right.solve(D, np.full(len(D) - 1, gamma**p / 2))[0] ** (1 / p)


def _from_birth(S):
    return np.array([np.roll(row, -np.isnan(row[:, 0]).argmin(), 0) for row in S]).reshape(S.shape)


def weights_from_birth(X, Y, c, p, gamma, time_weights1, time_weights2):
    """In the shortcut for a trajectory that is close to no other."""
    total = 0
    for x, y in right.groups(right.of_record(X), right.of_record(Y), c, p):
        if len(x) + len(y) == 1:
            life = _from_birth(np.concatenate([x, y]))[0, :, 0]
            total += c**p / 2 * time_weights1[~np.isnan(life)].sum()
        else:
            D = right.costs_with_dummies(x, y, c, p, order=p)[0] * time_weights1[:, None, None]
            total += right.solve(D, time_weights2 * gamma**p / 2)[0]
    return total ** (1 / p)


def error_on_small_cluster(X, Y, c, p, gamma):
    for x, y in right.groups(right.of_record(X), right.of_record(Y), c, p):
        if len(x) + len(y) <= 2:
            raise TypeError("only 0-dimensional arrays can be converted to Python scalars")
    return right.records(X, Y, c, p, gamma)


def error_at_one_step(X, Y, c, p, gamma):
    D = right.costs_with_dummies(X, Y, c, p)[0]
    switch = np.stack([gamma**p / 2 for _ in range(len(D) - 1)])
    return right.solve(D, switch)[0] ** (1 / p)


def both_errors(X, Y, c, p, gamma):
    np.stack([0] * (X.xState.shape[1] - 1))
    return error_on_small_cluster(X, Y, c, p, gamma)


def error_on_empty_set(X, Y, c, p, gamma):
    return right.plain_lp(np.stack(list(X)), np.stack(list(Y)), c, p, gamma)


def frame_by_frame(X, Y, c, p, gamma):
    """It remembers each target's last partner, as CLEAR MOT does."""
    (D, close), total, last = right.costs_with_dummies(X, Y, c, p), 0, {}
    for k in range(len(D)):
        gains = D[k, :-1, -1:] + D[k, -1:, :-1] - D[k, :-1, :-1]
        total += D[k, :, -1].sum() + D[k, -1].sum()
        for i, j in zip(*linear_sum_assignment(-gains), strict=True):
            if close[k, i, j]:
                total += gamma**p * (last.get(i, j) != j) - gains[i, j]
                last[i] = j
    return max(total, 0) ** (1 / p)


class NoHalfSwitches(right.Viterbi):
    half = 1


class FreeHalfSwitches(right.Viterbi):
    half = 0


def absent_pair_charged(X, Y, c, p, gamma):
    D, close = right.costs_with_dummies(X, Y, c, p)
    return _lp(np.where(close, D, np.maximum(D, c**p / 2)), gamma, p)


def holes_charged(X, Y, c, p, gamma):
    """Against a dummy or a partner outside its life, and only in clusters that go to the solver."""
    total = 0
    for x, y in right.groups(right.of_record(X), right.of_record(Y), c, p):
        D = right.costs_with_dummies(x, y, c, p, order=p)[0]
        if len(x) + len(y) > 1:
            here = (np.pad(~np.isnan(S[:, :, 0].T), ((0, 0), (0, 1))) for S in (x, y))
            u, v = (h.cumsum(0) * h[::-1].cumsum(0)[::-1] > 0 for h in here)
            D[u[:, :, None] != v[:, None]] = c**p / 2
        total += _lp(D, gamma, p) ** p
    return total ** (1 / p)


def aligned_by_row(X, Y, c, p, gamma):
    return right.plain_lp(_from_birth(X), _from_birth(Y), c, p, gamma)


def absent_at_origin(X, Y, c, p, gamma):
    return right.plain_lp(np.nan_to_num(X), np.nan_to_num(Y), c, p, gamma)


def dummy_switches(X, Y, c, p, gamma):
    D = right.costs_with_dummies(X, Y, c, p)[0]
    switch = np.full(len(D) - 1, gamma**p / 2)
    return right.solve(D, switch, dummies_switch=True)[0] ** (1 / p)


def gamma_not_raised(X, Y, c, p, gamma):
    return right.plain_lp(X, Y, c, p, gamma ** (1 / p))


def divided_by_steps(X, Y, c, p, gamma):
    return right.plain_lp(X, Y, c, p, gamma) / X.shape[1] ** (1 / p)


def no_root_and_doubled_switches(X, Y, c, p, gamma):
    return right.plain_lp(X, Y, c, p, gamma * 2 ** (1 / p)) ** p


def switch_weights_ignored(X, Y, c, p, gamma, weights, switch_weights):
    return right.weighted_records(X, Y, c, p, gamma, weights, switch_weights**0)[0]


def missed_false_swapped(X, Y, c, p, gamma):
    d, loc_cost, fa_cost, miss_cost, switch_cost = right.records(X, Y, c, p, gamma)
    return d, loc_cost, miss_cost, fa_cost, switch_cost


def parts_in_reverse(X, Y, c, p, gamma):
    d, loc_cost, *others = right.records(X, Y, c, p, gamma)
    return d, loc_cost[::-1], *others


def mixed_forms(X, Y, c, p, gamma):
    """The LP at p = 1, and the integer form elsewhere."""
    if p == 1:
        return right.plain_lp(X, Y, c, p, gamma)
    return right.integer_program(X, Y, c, p, gamma).distance


def _ospa2(X, Y, c, p, between, keep_absent=False):
    X, Y = ([t for t in S if keep_absent or not np.isnan(t).all()] for S in (X, Y))
    costs = []
    for x, y in itertools.product(X, Y):
        either = ~(np.isnan(x[:, 0]) & np.isnan(y[:, 0]))
        costs.append(between(np.fmin(np.linalg.norm(x - y, axis=1), c), either))
    return right.ospa_of(np.reshape(costs, (len(X), len(Y))), c, p)[0]


def mean_inside_power(X, Y, c, p):
    return _ospa2(X, Y, c, p, lambda d, either: d[either].mean() ** p)


def ospa2_absent_pair_charged(X, Y, c, p):
    return _ospa2(X, Y, c, p, lambda d, either: (d**p).mean())


def absent_pair_counted(X, Y, c, p):
    return _ospa2(X, Y, c, p, lambda d, either: (d**p * either).mean())


def absent_trajectories_kept(X, Y, c, p):
    return _ospa2(X, Y, c, p, lambda d, e: (d[e] ** p).sum() / max(e.sum(), 1), keep_absent=True)


def ospa2_aligned_by_row(X, Y, c, p, window):
    return right.three_rows(_from_birth(X).T, _from_birth(Y).T, c, p, window)


def window_too_long(X, Y, c, p, wl):
    return right.three_rows(X, Y, c, p, wl + 1)


def window_ahead(X, Y, c, p, wl):
    return right.three_rows(X[:, ::-1], Y[:, ::-1], c, p, wl)[0, ::-1]
