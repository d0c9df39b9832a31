"""Right implementations of T-GOSPA and OSPA(2), in the styles that people write them in."""

import itertools
import json
import math
import sys
from types import SimpleNamespace

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, linprog, milp
from scipy.sparse.csgraph import connected_components


def costs_with_dummies(X, Y, c, p, order=2):
    """D_k, of shape (T, n + 1, m + 1), and where its pairs are close."""
    x, y = (np.concatenate([S, np.full((1, *S.shape[1:]), np.nan)]).swapaxes(0, 1) for S in (X, Y))
    d = np.linalg.norm(x[:, :, None] - y[:, None], order, axis=3)
    count = 1 * ~np.isnan(x[:, :, None, 0]) + ~np.isnan(y[:, None, :, 0])
    return np.where(d < c, d**p, count * c**p / 2), d < c


def solve(D, switch, dummies_switch=False, **solver):
    """The LP as it is stated. `switch` is the cost of a changed entry, for each step but one."""
    T, rows, columns = D.shape
    W = np.eye(D.size).reshape(T, rows, columns, D.size)
    sums = np.concatenate([W.sum(2)[:, :-1], W.sum(1)[:, :-1]], axis=1).reshape(-1, D.size)
    change = np.diff(W if dummies_switch else W[:, :-1, :-1], axis=0)
    f = np.append(D, np.repeat(switch, change.shape[1] * change.shape[2]))
    change = change.reshape(-1, D.size)
    h = np.eye(len(change))
    if not len(sums):
        return 0.0, np.zeros(D.shape)
    A, Aeq = np.block([[change, -h], [-change, -h]]), np.pad(sums, ((0, 0), (0, len(h))))
    result = linprog(f, A, np.zeros(len(A)), Aeq, np.ones(len(Aeq)), **solver)
    return max(result.fun, 0), result.x[: D.size].reshape(D.shape)


def plain_lp(X, Y, c, p, gamma):
    D, _ = costs_with_dummies(X, Y, c, p)
    return solve(D, np.full(len(D) - 1, gamma**p / 2))[0] ** (1 / p)


def parts_by_step(X, Y, D, close, W, c, p, weights, switch):
    held = (W * close).sum((1, 2))
    alone = [weights * c**p / 2 * ((~np.isnan(S[:, :, 0])).sum(0) - held) for S in (X, Y)]
    switching = switch * abs(np.diff(W[:, :-1, :-1], axis=0)).sum((1, 2))
    return (W * D * close).sum((1, 2)), *alone, switching


def interior_point(truth, estimate, cutoff, order, switch_penalty):
    """It ends inside the optimal face, so at ties its split is a blend, and never quite exact."""
    X, Y, c, p = truth.T, estimate.T, cutoff, order
    D, close = costs_with_dummies(X, Y, c, p)
    switch = np.full(len(D) - 1, switch_penalty**p / 2)
    total, W = solve(D, switch, method="highs-ipm", options={"run_crossover": "choose"})
    parts = parts_by_step(X, Y, D, close, W, c, p, 1, switch)
    return total ** (1 / p), *map(np.sum, parts)


def of_record(record):
    states, steps = record.xState.T.copy(), np.arange(1, record.xState.shape[1] + 1)
    for row, first, length in zip(states, record.tVec, record.iVec, strict=True):
        row[(steps < first) | (steps >= first + length)] = np.nan
    return states


def groups(X, Y, c, p):
    close = costs_with_dummies(X, Y, c, p, order=p)[1].any(0)[:-1, :-1]
    links = np.block([[np.eye(len(X)), close], [close.T, np.eye(len(Y))]])
    labels = connected_components(links)[1]
    return [(X[labels[: len(X)] == k], Y[labels[len(X) :] == k]) for k in set(labels)]


def weighted_records(X, Y, c, p, gamma, time_weights1, time_weights2):
    """As the authors call it: records, the p-norm, clusters, and columns of parts by step."""
    T, total, switch = X.xState.shape[1], 0, time_weights2 * gamma**p / 2
    loc_cost, miss_cost, fa_cost, switch_cost = sums = [np.zeros((k, 1)) for k in (T, T, T, T - 1)]
    for x, y in groups(of_record(X), of_record(Y), c, p):
        D, close = costs_with_dummies(x, y, c, p, order=p)
        D *= time_weights1[:, None, None]
        value, W = solve(D, switch)
        total += value
        parts = parts_by_step(x, y, D, close, W, c, p, time_weights1, switch)
        for whole, part in zip(sums, parts, strict=True):
            whole[:, 0] += part
    dxy = total ** (1 / p)
    return dxy, loc_cost, miss_cost, fa_cost, switch_cost


def records(X, Y, c, p, gamma):
    T = X.xState.shape[1]
    return weighted_records(X, Y, c, p, gamma, np.ones(T), np.ones(T - 1))


def dictionaries(X, Y, c, p, gamma, weights=None):
    """One vector of weights, which serves the switches too."""
    X, Y = SimpleNamespace(**X), SimpleNamespace(**Y)
    weights = np.ones(X.xState.shape[1]) if weights is None else weights
    d, *parts, switching = weighted_records(X, Y, c, p, gamma, weights, weights[1:])
    by_step = [*(part[:, 0] for part in parts), np.append(switching, 0)]
    return {"value": d} | dict(zip(("loc", "missed", "false", "switch"), by_step, strict=True))


def integer_program(gt, est, c=10.0, p=2, gamma=1.0, weights=None, switch_weights=None):
    """The gains of close pairs, on a solver that stops at its default gap."""
    (n, T, _), m = gt.shape, len(est)
    D, close = costs_with_dummies(gt, est, c, p)
    weights = np.ones(T) if weights is None else weights
    switch = gamma**p / 2 * (np.ones(T - 1) if switch_weights is None else switch_weights)
    D *= weights[:, None, None]
    W = np.zeros(D.shape)
    if close.any():
        z = np.eye(T * n * m).reshape(T, n, m, -1)
        sums = np.concatenate([z.sum(1), z.sum(2)], axis=1).reshape(-1, T * n * m)
        change = np.diff(z, axis=0).reshape(-1, T * n * m)
        h = np.eye(len(change))
        A = np.block([[sums, np.zeros((len(sums), len(h)))], [change, -h], [-change, -h]])
        losses = D[:, :-1, :-1] - D[:, :-1, -1:] - D[:, -1:, :-1]
        x = milp(
            np.append(losses, np.repeat(switch, n * m)),
            constraints=LinearConstraint(A, ub=np.arange(len(A)) < len(sums)),
            integrality=np.arange(A.shape[1]) < losses.size,
            bounds=Bounds(0, 1),
        ).x
        W[:, :-1, :-1] = x[: losses.size].reshape(T, n, m).round()
    parts = [part.sum() for part in parts_by_step(gt, est, D, close, W, c, p, weights, switch)]
    names = ("localisation", "missed", "false", "switching")
    return SimpleNamespace(distance=sum(parts) ** (1 / p), **dict(zip(names, parts, strict=True)))


def assignments(n, m):
    """A partner, or None, for each true trajectory."""
    choices = itertools.product([None, *range(m)], repeat=n)
    return [a for a in choices if len(set(a) - {None}) == n - a.count(None)]


def state_cost(u, v, c, p):
    if u is None or v is None:
        return 0 if u is v else c**p / 2
    return min(math.dist(u, v), c) ** p


def step_cost(xs, ys, k, a, c, p):
    pairs = [(x[k], None if j is None else ys[j][k]) for x, j in zip(xs, a, strict=True)]
    pairs += [(None, y[k]) for j, y in enumerate(ys) if j not in a]
    return sum(state_cost(u, v, c, p) for u, v in pairs)


def switches(a, b, half=0.5):
    return sum(half if None in (i, j) else 1 for i, j in zip(a, b, strict=True) if i != j)


class Viterbi:
    """The integer form, on lists with None where a trajectory is absent."""

    half = 0.5

    def __init__(self, c, p, gamma):
        self.c, self.p, self.gamma = c, p, gamma

    def __call__(self, xs, ys):
        options, penalty = assignments(len(xs), len(ys)), self.gamma**self.p
        best = dict.fromkeys(options, 0.0)
        for k in range(len([*xs, *ys][0])):
            best = {
                b: min(best[a] + penalty * switches(a, b, self.half) for a in options)
                + step_cost(xs, ys, k, b, self.c, self.p)
                for b in options
            }
        return min(best.values()) ** (1 / self.p)


def as_lists(S):
    return [[None if math.isnan(state[0]) else list(state) for state in row] for row in S]


def enumeration(X, Y, c, p, gamma):
    """Every sequence of assignments, on arrays with the steps first."""
    T, xs, ys = len(X), as_lists(X.swapaxes(0, 1)), as_lists(Y.swapaxes(0, 1))
    options = assignments(len(xs), len(ys))
    cost = [{a: step_cost(xs, ys, k, a, c, p) for a in options} for k in range(T)]
    return min(
        sum(cost[k][a] for k, a in enumerate(sequence))
        + gamma**p * sum(itertools.starmap(switches, itertools.pairwise(sequence)))
        for sequence in itertools.product(options, repeat=T)
    ) ** (1 / p)


def ospa_of(costs, c, p):
    """The distance, the localisation and the cardinality, as roots."""
    paid, surplus = costs[linear_sum_assignment(costs)].sum(), c**p * np.ptp(costs.shape)
    return (np.array([paid + surplus, paid, surplus]) / max(*costs.shape, 1)) ** (1 / p)


def three_rows(X, Y, c, p, wl):
    """As the OSPA(2) authors call it: dim by T by n, the p-norm, and a column for each step."""
    x_here, y_here = ~np.isnan(X[0]), ~np.isnan(Y[0])
    d = np.fmin((abs(X[..., None] - Y[:, :, None]) ** p).sum(0), c**p)
    d[~x_here[..., None] & ~y_here[:, None]] = np.nan
    result = np.zeros((3, X.shape[1]))
    for t in range(X.shape[1]):
        steps = slice(max(t - wl + 1, 0), t + 1)
        kept = d[steps][:, x_here[steps].any(0)][:, :, y_here[steps].any(0)]
        result[:, t] = ospa_of(np.nanmean(kept, axis=0), c, p)
    return result


def three_columns(X, Y, c, p, window_length):
    return three_rows(X.T, Y.T, c, p, window_length).T


def whole_windows(X, Y, c, p, window):
    return three_rows(X.T, Y.T, c, p, window)[0, window - 1 :]


def by_id_and_step(true_tracks, est_tracks, c=100.0, p=1.0, q=1.0):
    """Over all steps, with an order of its own for the distance between two tracks."""

    def between(x, y):
        d = [min(math.dist(x[k], y[k]), c) if k in x and k in y else c for k in {*x, *y}]
        return np.mean(np.array(d) ** q) ** (p / q)

    costs = [between(x, y) for x in true_tracks.values() for y in est_tracks.values()]
    return ospa_of(np.reshape(costs, (len(true_tracks), len(est_tracks))), c, p)[0]


def last_window(truth, estimate, c, p, window=None):
    x, y = (
        [{k: s for k, s in enumerate(row) if s} for row in as_lists(S[:, -(window or 0) :])]
        for S in (truth, estimate)
    )
    return by_id_and_step(*(dict(enumerate(filter(None, S))) for S in (x, y)), c, p, p)


def arrays_of(request):
    shape, absent = (-1, request["steps"], request["dim"]), [None] * request["dim"]
    sets = ([[state or absent for state in row] for row in request[name]] for name in "xy")
    return [np.array(rows, dtype=float).reshape(shape) for rows in sets]


def answer(request, options):
    """To a request of the protocol, or a vector. It ignores weights and windows unless told."""
    (x, y), c, p = arrays_of(request), request["c"], request["p"]
    if "gamma" not in request:
        window = request["window"] if options else None
        return {"distance": three_rows(x.T, y.T, c, p, window or request["steps"])[0].tolist()}
    names = ("weights", "switch_weights") if options and request["weights"] else ()
    weights = [np.array(request[name]) for name in names]
    return vars(integer_program(x, y, c, p, request["gamma"], *weights))


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        print(json.dumps({"id": request["id"], **answer(request, sys.argv[1:])}), flush=True)
