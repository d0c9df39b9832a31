"""Random sets: the samplers, the value, its interval and its split."""

import math
import warnings
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

import gospa
import gospa_reference
from gospa import rfs
from gospa_conformance import strategies
from support import LONG

PLANE = rfs.Gaussian([0, 0])


def draws(sampler, count=4000):
    rng = np.random.default_rng(0)
    return [sampler(rng) for _ in range(count)]


def assert_likely(p_value):
    """The seeds are fixed; under any seed a right sampler fails once in 10,000 times."""
    assert p_value > 1e-4


@pytest.mark.parametrize(
    ("given_as", "covariance"),
    [
        (4, [[4, 0], [0, 4]]),
        ([1e-12, 1e12], [[1e-12, 0], [0, 1e12]]),
        ([[4, -1.8], [-1.8, 1]], [[4, -1.8], [-1.8, 1]]),
    ],
)
def test_gaussian_has_its_mean_and_covariance(given_as, covariance):
    sample = rfs.Gaussian([3, -7], given_as)(np.random.default_rng(0), 20_000) - [3, -7]
    squares = np.einsum("ki,ij,kj->k", sample, np.linalg.inv(covariance), sample)
    assert_likely(stats.kstest(squares, stats.chi2(2).cdf).pvalue)


def test_singular_gaussians():
    rng = np.random.default_rng(0)
    assert rfs.Gaussian([1, 2], 0)(rng, 3).tolist() == [[1, 2]] * 3
    on_a_line = rfs.Gaussian([0, 0], [[1, 1], [1, 1]])(rng, 100)
    np.testing.assert_allclose(*on_a_line.T, atol=1e-7)  # the root of an eigenvalue's rounding


def test_multi_bernoulli_components_exist_independently():
    components = [rfs.Bernoulli(r, rfs.Gaussian(k, 0)) for k, r in ((1, 0.3), (2, 0.8), (9, 0))]
    totals = [int(drawn.sum()) for drawn in draws(rfs.MultiBernoulli(components))]
    assert_likely(stats.chisquare(np.bincount(totals), [560, 240, 2240, 960]).pvalue)


def test_poisson_count_and_density():
    sets = draws(rfs.Poisson(2.5, rfs.Uniform([0, 10], [1, 30])))
    counts = np.bincount([min(len(drawn), 7) for drawn in sets])
    expected = [*stats.poisson.pmf(range(7), 2.5), stats.poisson.sf(6, 2.5)]
    assert_likely(stats.chisquare(counts, np.multiply(expected, len(sets))).pvalue)
    assert_likely(stats.kstest(np.vstack(sets)[:, 1], stats.uniform(10, 20).cdf).pvalue)


@pytest.mark.parametrize(
    ("density", "dim"),
    [
        (stats.expon(), 1),
        (stats.multivariate_t([0, 0, 0]), 3),
        (lambda rng, n: rng.laplace(size=(n, 2)), 2),
        (lambda rng, n: rng.laplace(size=n).tolist(), 1),
    ],
)
def test_users_densities(density, dim):
    assert rfs.Bernoulli(1, density)(np.random.default_rng(0)).shape == (1, dim)
    sets = draws(rfs.Poisson(2, density), 50)
    assert {drawn.shape[1] for drawn in sets if len(drawn)} == {dim}
    assert np.array_equal(sets[-1], draws(rfs.Poisson(2, density), 50)[-1])


def test_finite_support_can_be_sampled():
    joint = rfs.FiniteSupport([([0], []), ([0], [1]), ([0], [1, 2])], [1, 3, 0])
    sizes = np.bincount([len(estimate) for _, estimate in draws(joint)])
    assert_likely(stats.chisquare(sizes, [1000, 3000]).pvalue)


def test_detections_have_the_closed_form_split():
    """Targets and clutter lie far apart, and the noise is far below c."""
    truth = rfs.MultiBernoulli(rfs.Bernoulli(0.5, rfs.Gaussian([k, 0])) for k in (0, 100, 200))
    clutter = rfs.Poisson(1.2, rfs.Uniform([0, 100], [50, 200]))
    joint = rfs.Detections(truth, detection=0.8, noise=rfs.Gaussian([0, 0], 0.25), clutter=clutter)
    result = rfs.distance(joint, c=10, samples=100_000)
    expected = 1.5 * 0.8 * 0.5, 1.5 * 0.2 * 50, 1.2 * 50
    parts = result.localisation, result.missed, result.false
    assert parts == pytest.approx(expected, rel=0.025)  # 4.5 standard errors of the noisiest
    assert sum(parts) == pytest.approx(result.value**2, rel=1e-11)  # each sample's is good to 1e-12
    assert abs(result.value - math.sqrt(sum(expected))) < 4 * result.stderr


def test_a_dependent_estimate_is_nearer_than_an_independent_one():
    truth = rfs.Poisson(3, PLANE)
    assert rfs.distance(rfs.Detections(truth), c=1, samples=200).interval == (0, 0)
    assert rfs.distance(rfs.Independent(truth, truth), c=1, samples=200).interval[0] > 1


@pytest.mark.slow
@pytest.mark.parametrize(("p", "p_prime", "confidence"), [(2, 2, 0.95), (2, 1, 0.8), (1, 3, 0.9)])
def test_intervals_cover_at_their_rate(p, p_prime, confidence):
    """A point is missed at the price c / 2^(1/p), or else found a Rayleigh distance away."""
    c, detection, runs = 8, 0.7, 4000 if LONG else 400
    rayleigh = 2 ** (p_prime / 2) * math.gamma(1 + p_prime / 2)  # the cut-off takes 1e-14 of it
    moment = detection * rayleigh + (1 - detection) * (c / 2 ** (1 / p)) ** p_prime
    joint, true = rfs.Detections([[0, 0]], detection, PLANE), moment ** (1 / p_prime)
    options = {"c": c, "p": p, "p_prime": p_prime, "confidence": confidence, "samples": 200}
    results = [rfs.distance(joint, seed=seed, **options) for seed in range(runs)]
    covered = sum(result.interval[0] <= true <= result.interval[1] for result in results)
    assert_likely(stats.binomtest(covered, runs, confidence).pvalue)
    spread = np.std([result.value for result in results])
    stderr = np.mean([result.stderr for result in results])
    assert stderr == pytest.approx(spread, rel=0.15)  # 4 standard errors of a spread of 400


@pytest.mark.slow
def test_rare_misses_spoil_the_interval_as_the_manual_says():
    """Every run that drew a miss warns. The others cannot know, and their intervals are wrong."""
    joint, true = rfs.Detections([[0, 0]], 0.99, PLANE), math.sqrt(0.99 * 2 + 0.01 * 50**2 / 2)
    covered, runs = 0, 200
    for seed in range(runs):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = rfs.distance(joint, c=50, samples=100, seed=seed)
        assert len(caught) == (result.missed > 0)
        covered += result.interval[0] <= true <= result.interval[1]
    assert_likely(stats.binomtest(covered, runs, 1 - 0.99**100).pvalue)


def test_a_warning_says_how_few_samples_carry_the_mean():
    estimates = [[]] * 3 + [[0.1]] * 97
    with pytest.warns(UserWarning, match="about 3 of the 100 samples carry the mean") as caught:
        rfs.distance_from_samples([[0]] * 100, estimates, c=50)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_no_warning_where_the_interval_can_be_trusted():
    rfs.distance(rfs.Detections([[0, 0]], 0.99, PLANE), c=50, samples=5000)
    rfs.distance(rfs.Detections([[0, 0]], 1, PLANE), c=50, samples=20)
    rfs.distance(rfs.Detections([[0, 0]]), c=50, samples=100)
    rfs.distance(rfs.FiniteSupport([([0], [])] + [([0], [0])] * 99), c=50)
    rfs.distance_from_samples([[0], [0]], [[0], [3]], c=8)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("integer", [np.uint8, np.int8, np.uint32, np.uint64])
def test_numpy_integers_are_integers(integer):
    def result(kind):
        joint = rfs.Detections(rfs.Poisson(kind(3), PLANE), kind(1), PLANE)
        numbers = {"c": 100, "p": 2, "p_prime": 2, "alpha": 2, "samples": 127, "seed": 127}
        return rfs.distance(joint, **{name: kind(value) for name, value in numbers.items()})

    assert result(integer) == result(int)


@pytest.mark.parametrize("metric", ["gospa", "ospa"])
@given(trial=strategies.joint_distributions())
def test_finite_support_is_the_references_value(metric, trial):
    options = {"c": trial.c, "p": trial.p} | ({"alpha": trial.alpha} if metric == "gospa" else {})
    pairs = [(x, y) for x, y, _ in trial.outcomes]
    moment = sum(
        getattr(gospa_reference, metric)(*pair, **options) ** trial.p_prime
        * Fraction(weight, sum(trial.weights))
        for pair, weight in zip(pairs, trial.weights, strict=True)
    )
    joint = rfs.FiniteSupport(pairs, trial.weights)
    result = rfs.distance(joint, metric=metric, p_prime=trial.p_prime, **options)
    right = float(moment ** (1 / Fraction(trial.p_prime)))
    assert result.value == pytest.approx(right, rel=1e-12, abs=0)  # the library's accuracy
    assert (result.exact, result.stderr, result.interval) == (True, 0, (result.value,) * 2)


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_large_exponents_neither_overflow_nor_underflow(scale):
    outcomes = [([0], [scale])] * 1500 + [([0], [2 * scale])] * 500 + [([0], [])]
    joint = rfs.FiniteSupport(outcomes, [1e308] * 2000 + [0])
    result = rfs.distance(joint, c=1e9 * scale, p_prime=500)
    assert result.value == pytest.approx(2 * scale * 0.25 ** (1 / 500), rel=1e-12, abs=0)


def test_paired_samples_give_students_interval():
    joint = rfs.Detections(rfs.Poisson(3, PLANE), 0.9, PLANE)
    truths, estimates = zip(*draws(joint, 2500), strict=True)  # more than two chunks
    powers = gospa.gospa_batch(truths, estimates, c=2, p=1, alpha=0.5).distance ** 3
    options = {"c": 2, "p": 1, "p_prime": 3, "alpha": 0.5, "confidence": 0.9}
    result = rfs.distance_from_samples(truths, estimates, **options)
    interval = stats.ttest_1samp(powers, 0).confidence_interval(0.9)
    assert result.value == pytest.approx(np.cbrt(powers.mean()), rel=1e-12)
    assert result.interval == pytest.approx(np.cbrt(interval), rel=1e-12)
    assert result.stderr == pytest.approx(stats.sem(powers) / 3 / result.value**2, rel=1e-12)
    assert rfs.distance_from_samples(iter(truths), iter(estimates), **options) == result


def test_a_sampler_may_reuse_its_buffer():
    buffer = np.zeros((1, 2))

    def reusing(rng):
        buffer[:] = rng.random(2)
        return [[0, 0]], buffer

    fresh = rfs.distance(lambda rng: ([[0, 0]], [rng.random(2)]), c=5, samples=100)
    assert rfs.distance(reusing, c=5, samples=100) == fresh


@pytest.mark.parametrize("options", [{"alpha": 1}, {"p_prime": 1}, {"metric": "ospa"}])
def test_the_split_is_refused_where_it_does_not_exist(options):
    result = rfs.distance(rfs.FiniteSupport([([0], [])]), c=1, **options)
    with pytest.raises(ValueError, match="alpha = 2 and p_prime = p"):
        _ = result.missed


def test_beyond_the_paper_on_request():
    joint = rfs.FiniteSupport([([0], []), ([], [])])
    result = rfs.distance(joint, c=8, p=1, alpha=4, p_prime=0.5, beyond_paper=True)
    assert result.value == 2 / 4


def run(joint=None, **options):
    return rfs.distance(joint or rfs.Detections([0]), **{"c": 1, "samples": 10, **options})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rfs.Gaussian([0, math.nan]), "mean must hold finite"),
        (lambda: rfs.Gaussian([0, 0], [1, 2, 3]), "2 variances"),
        (lambda: rfs.Gaussian([0, 0], [[1, 2], [2, 1]]), "positive semi-definite"),
        (lambda: rfs.Gaussian([0, 0], [[1, 0.5], [0, 1]]), "symmetric"),
        (lambda: rfs.Gaussian(0, -1e-9), "positive semi-definite"),
        (lambda: rfs.Uniform([0, 1], [1, 0]), "nothing below low"),
        (lambda: rfs.Bernoulli(1.5, PLANE), "existence must be a probability"),
        (lambda: rfs.Bernoulli(1, [0, 0]), "density must be"),
        (lambda: rfs.MultiBernoulli([PLANE]), "must be Bernoulli"),
        (lambda: rfs.Poisson(-1, PLANE), "rate must be"),
        (lambda: rfs.Detections(PLANE), "truth must be a random set, and this is a density"),
        (lambda: rfs.FiniteSupport([]), "at least one pair"),
        (lambda: rfs.FiniteSupport([([0], [1])], [1, 2]), "one for each outcome"),
        (lambda: rfs.FiniteSupport([([0], [1])], [-1]), "no negative"),
        (lambda: rfs.FiniteSupport([([0], [1])], [0]), "not all be 0"),
        (lambda: rfs.FiniteSupport([([0], [[1, 2]])]), "outcome 0: .* same dimension"),
        (lambda: run(p_prime=0.5), "p_prime must be at least 1"),
        (lambda: run(p_prime=math.inf), "p_prime must be a finite"),
        (lambda: run(alpha=3), "alpha must be at most 2"),
        (lambda: run(metric="ospa", alpha=1), "OSPA has no alpha"),
        (lambda: run(metric="mota"), "metric must be"),
        (lambda: run(samples=1), "samples must be an integer, at least 2"),
        (lambda: run(seed=-1), "seed must be"),
        (lambda: run(confidence=95), "confidence must lie"),
        (lambda: run(executor=4), "executor must be"),
        (lambda: run(rfs.Poisson(2, PLANE)), "must be a pair"),
        (lambda: run(lambda rng: ([math.nan], [])), "truth must hold finite"),
        (lambda: run(rfs.Detections([0], noise=PLANE)), "noise must have the truth's dimension"),
        (lambda: run(rfs.Detections([0], clutter=[[0, 0]])), "one dimension"),
        (lambda: run(rfs.Independent([0], [[0, 0]])), "truth has dimension 1"),
        (lambda: run(rfs.Detections([0], noise=lambda rng, n: [0] * (n + 1))), "must give"),
        (lambda: rfs.distance_from_samples([[0]] * 3, [[0]] * 2, c=1), "only 2 estimates"),
        (lambda: rfs.distance_from_samples([[0]], [[0]], c=1), "at least 2 samples"),
        (lambda: rfs.distance_from_samples([], [], c=1), "at least 2 samples"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
