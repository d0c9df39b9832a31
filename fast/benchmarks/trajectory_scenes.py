"""Tracking scenes, and T-GOSPA's LP exactly as it is defined. The tests use both, too."""

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint, linprog, milp

AREAS = {"ordinary": 10_000, "crowded": 1_000}  # For each true trajectory.


def tracking_scene(kind, n, steps, seed=0):
    """A truth and an estimate, as arrays with NaN. The docs describe them."""
    random = np.random.default_rng(seed)
    side = (n * AREAS[kind]) ** 0.5
    quarter = max(steps // 4, 1)

    def paths(count):
        start, velocity = (
            random.uniform(0, side, (count, 1, 2)),
            random.normal(0, 1.5, (count, 1, 2)),
        )
        return side - abs((start + velocity * np.arange(steps)[:, None]) % (2 * side) - side)

    def during(path, start, stop):
        part = np.full_like(path, np.nan)
        part[start:stop] = path[start:stop]
        return part

    truth, estimate = [], []
    for path in paths(n):
        birth, end = random.integers(quarter), steps - random.integers(quarter)
        truth.append(during(path, birth, end))
        noisy = path + random.normal(0, 1, path.shape)
        noisy[random.random(steps) < 0.05] = np.nan
        breaks = np.sort(random.integers(birth, end, random.integers(3)))
        estimate += map(during, [noisy] * 3, [birth, *breaks], [*breaks, end])
    for path in paths(n // 4):
        birth = random.integers(max(steps - 10, 1))
        estimate.append(during(path, birth, birth + 10))
    return np.array(truth), np.array(estimate)[random.permutation(len(estimate))]


def plain_tgospa(
    truth, estimate, *, c, p=2, gamma, form="lp", weights=None, switch_weights=None, rho=0.5
):
    """The columns are every W_k(i, j), and then a bound on each |W_(k+1)(i, j) - W_k(i, j)|."""
    (n, steps, dim), m = truth.shape, len(estimate)
    dummy = np.full((1, steps, dim), np.nan)
    x, y = (np.concatenate([side, dummy]).swapaxes(0, 1) for side in (truth, estimate))
    has_x, has_y = ~np.isnan(x[:, :, None, 0]), ~np.isnan(y[:, None, :, 0])
    cut_off = np.minimum(np.linalg.norm(x[:, :, None] - y[:, None], axis=-1), c) ** p
    costs = np.where(has_x & has_y, cut_off, c**p * ((1 - rho) * has_x + rho * has_y))
    if weights is not None:
        costs *= np.reshape(weights, (-1, 1, 1))
    switches = np.ones(steps - 1) if switch_weights is None else np.asarray(switch_weights)
    objective = np.concatenate([costs.ravel(), np.repeat(switches * gamma**p / 2, n * m)])

    eye, kron = sparse.eye_array, sparse.kron
    rows, columns = (
        kron(eye(n, n + 1), np.ones((1, m + 1))),
        kron(np.ones((1, n + 1)), eye(m, m + 1)),
    )
    sums = kron(eye(steps), sparse.vstack([rows, columns]))
    sums = sparse.hstack([sums, sparse.coo_array((sums.shape[0], (steps - 1) * n * m))])
    later_less_earlier = eye(steps, k=1, format="csr")[:-1] - eye(steps - 1, steps)
    change = kron(later_less_earlier, kron(eye(n, n + 1), eye(m, m + 1)))
    bound = -eye(change.shape[0])
    limits = sparse.block_array([[change, bound], [-change, bound]])
    if form == "lp":
        result = linprog(objective, limits, np.zeros(limits.shape[0]), sums, np.ones(sums.shape[0]))
    else:
        result = milp(
            objective,
            constraints=[LinearConstraint(sums, 1, 1), LinearConstraint(limits, ub=0)],
            integrality=np.arange(len(objective)) < costs.size,
            options={"mip_rel_gap": 0},
        )
    assert result.success, result.message
    return max(result.fun, 0) ** (1 / p)
