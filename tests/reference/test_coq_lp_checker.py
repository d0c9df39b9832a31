"""The checker of T-GOSPA's LP form against the proved model, which is extracted from Coq."""

import itertools
from fractions import Fraction

import pytest

import gospa_reference
from gospa_reference import _trajectory_certificate
from gospa_reference._trajectory_certificate import dual_bound
from reference.coq_scenes import assert_caught, campaigns, draw_scene, run
from support import needs

pytestmark = needs("make", "coqc", "ocamlfind")


def exact(numbers):
    return [*map(exact, numbers)] if isinstance(numbers, list) else Fraction(numbers)


def table(rows, columns, number):
    return [[number() for _ in range(columns)] for _ in range(rows)]


def models_lower_bound(model, shape, costs, missed, false, limits, a, b, z):
    """The arguments after the shape are those of the reference's `dual_bound`."""
    n, m, steps = shape

    def by_step(by_pair, count):
        return [
            [[by_pair[i, j][k] if (i, j) in by_pair else 0 for j in range(m)] for i in range(n)]
            for k in range(count)
        ]

    numbers = exact([by_step(costs, steps), missed, false, limits, a, b, by_step(z, steps - 1)])
    return model("lp_dual_bound", steps, n, m, [*costs], *numbers)


def compare_lower_bounds(model, generator):
    """Any numbers at all, with pairs that are not listed, or have no switch prices."""
    n, m, steps = generator.randint(0, 4), generator.randint(0, 4), generator.randint(1, 5)
    size, whole = generator.choice([4, 4, 2**300]), generator.random() < 0.5

    def number():
        value = generator.randint(-size, size)
        return value if whole else Fraction(value, generator.randint(1, 6))

    def on_some_pairs(count):
        pairs = [pair for pair in itertools.product(range(n), range(m)) if generator.random() < 0.7]
        generator.shuffle(pairs)
        return dict(zip(pairs, table(len(pairs), count, number), strict=True))

    missed, false, a, b = (table(steps, count, number) for count in (n, m, n, m))
    limits = [abs(number()) for _ in range(steps - 1)]
    arguments = on_some_pairs(steps), missed, false, limits, a, b, on_some_pairs(steps - 1)
    expected = models_lower_bound(model, (n, m, steps), *arguments)
    assert _trajectory_certificate.dual_bound(*arguments) == expected


@campaigns
def test_the_lower_bound_is_the_models(model, seeds):
    run(compare_lower_bounds, model, seeds)


def allows_dearer_switches(costs, missed, false, limits, a, b, z):
    return dual_bound(costs, missed, false, [2 * limit for limit in limits], a, b, z)


def turns_the_switch_prices(costs, missed, false, limits, a, b, z):
    turned = {pair: [-price for price in prices] for pair, prices in z.items()}
    return dual_bound(costs, missed, false, limits, a, b, turned)


def skips_pairs_without_switch_prices(costs, missed, false, limits, a, b, z):
    priced = {pair: by_step for pair, by_step in costs.items() if pair in z}
    return dual_bound(priced, missed, false, limits, a, b, z)


def trusts_the_estimates_prices(costs, missed, false, limits, a, b, z):
    return dual_bound(costs, missed, b, limits, a, b, z)


@pytest.mark.parametrize(
    "broken",
    [
        allows_dearer_switches,
        turns_the_switch_prices,
        skips_pairs_without_switch_prices,
        trusts_the_estimates_prices,
    ],
)
def test_a_broken_lower_bound_is_caught(model, monkeypatch, broken):
    monkeypatch.setattr(_trajectory_certificate, "dual_bound", broken)
    assert_caught(compare_lower_bounds, model)


def exact_costs(scene):
    """The first four arguments of `dual_bound`, with every pair listed and nothing rounded."""
    missed, false = (
        [
            [weight * share * scene.cp * bool(t[k]) for t in side]
            for k, weight in enumerate(scene.weights)
        ]
        for side, share in ((scene.truth, 1 - scene.rho), (scene.estimate, scene.rho))
    )
    costs = {
        (i, j): [
            weight * min(scene.power(x[k], y[k]), scene.cp)
            if x[k] and y[k]
            else missed[k][i] + false[k][j]
            for k, weight in enumerate(scene.weights)
        ]
        for (i, x), (j, y) in itertools.product(enumerate(scene.truth), enumerate(scene.estimate))
    }
    return costs, missed, false, [weight * scene.gamma_p / 2 for weight in scene.switch_weights]


def compare_whole_checker(model, generator):
    """With its own search for close pairs, its scaling and its rounding."""
    n, m, steps = shape = generator.randint(1, 3), generator.randint(1, 3), generator.randint(1, 4)
    scene = draw_scene(generator, shape)
    top, bottom = scene.base.p.as_integer_ratio()

    def price():
        return scene.cp * Fraction(generator.randint(-1, 9), 8)

    def share():
        return Fraction(generator.choice([0, 0, 1, 1, 2]), 6 if max(n, m) > 2 else 2 * max(n, m))

    a, b = table(steps, n, price), table(steps, m, price)
    pairs = [pair for pair in itertools.product(range(n), range(m)) if generator.random() < 0.5]
    z = {pair: [price() - price() for _ in range(steps - 1)] for pair in pairs}
    shares = [table(n, m, share) for _ in range(steps)]
    shares[-1][0][0] += generator.choice([0, 0, 0, Fraction(2, 3), Fraction(-1, 6)])
    scale_root = Fraction(generator.randint(1, 5), 3)
    unit = scale_root**top

    def check():
        triples = itertools.product(range(steps), range(n), range(m))
        return gospa_reference.check_tgospa_certificate(
            scene.truth,
            scene.estimate,
            {(k, i, j): shares[k][i][j] for k, i, j in triples},
            *([[price / unit for price in row] for row in prices] for prices in (a, b)),
            {pair: [price / unit for price in row] for pair, row in z.items()},
            scale=scale_root**bottom,
            **scene.tgospa_options(),
        )

    upper = model("lp_primal_bound", scene.for_model(), shares)
    if upper is None:
        with pytest.raises(ValueError, match="shares"):
            check()
        return
    lower = max(models_lower_bound(model, shape, *exact_costs(scene), a, b, z), 0)
    enclosure = check()
    # Its intervals hold 30 digits, and these sums stay below 1000 c^p.
    rounding = scene.cp / 10**27
    assert upper**bottom <= enclosure.upper**top <= (upper + rounding) ** bottom
    assert (
        max(lower - rounding, 0) ** bottom <= enclosure.lower**top <= (lower + rounding) ** bottom
    )


@campaigns
def test_the_whole_checker_gives_the_models_bounds(model, seeds):
    run(compare_whole_checker, model, seeds)


def test_a_checker_that_overlooks_close_pairs_is_caught(model, monkeypatch):
    def broken(costs, right=_trajectory_certificate._maybe_close):
        return {(k, i, j) for k, i, j in right(costs) if k}

    monkeypatch.setattr(_trajectory_certificate, "_maybe_close", broken)
    assert_caught(compare_whole_checker, model)
