"""Scenes that are awkward for the library, and what people write by hand for each."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from timing import Row, duration, race

import gospa

BASES = ["euclidean", "manhattan", "chebyshev", "mahalanobis", "great_circle", "iou", "matrix"]
EARTH_RADIUS = 6_371_008.8
WORST = 1.25  # The most that a scene may take, in units of the baseline's time.
Sets = tuple[np.ndarray, np.ndarray]


def unrelated(rng: np.random.Generator, n: int, m: int, dim: int) -> Sets:
    return rng.random((n, dim)), rng.random((m, dim))


def detected(rng: np.random.Generator, n: int, m: int, dim: int) -> Sets:
    """Every point has one near partner, which is the baseline's easiest work."""
    points = rng.random((max(n, m), dim))
    return points[:n], rng.permutation(points[:m] + 1e-4 * rng.random((m, dim)))


def shifted(rng: np.random.Generator, n: int, m: int, dim: int) -> Sets:
    """Every point wants another's partner, which makes for the longest paths."""
    points = rng.random((max(n, m), dim))
    return points[:n], points[:m] + 0.3


def outliers(rng: np.random.Generator, n: int, m: int, dim: int) -> Sets:
    """A few points lie so far out that a c which reaches some of them dwarfs the other pairs."""
    x, y = (rng.random((k, dim)) * np.where(rng.random((k, 1)) < 0.03, 1, 1e-6) for k in (n, m))
    return x, y


def equal(_rng: np.random.Generator, n: int, m: int, dim: int) -> Sets:
    return np.full((n, dim), 0.3), np.full((m, dim), 0.3)


def heaps(rng: np.random.Generator, n: int, m: int, dim: int, width: float = 0) -> Sets:
    centres = rng.random((3, dim))
    x, y = (centres[rng.integers(3, size=k)] + width * rng.random((k, dim)) for k in (n, m))
    return x, y


def clouds(rng: np.random.Generator, n: int, m: int, dim: int) -> Sets:
    """Each point of the smaller set has its own share of the larger, tightly around it."""
    centres = rng.random((min(n, m), dim))
    x, y = (
        centres[rng.permutation(k) % len(centres)] + 1e-4 * rng.random((k, dim)) for k in (n, m)
    )
    return x, y


def far_out(rng: np.random.Generator, n: int, m: int, dim: int) -> Sets:
    """As at map coordinates, where every pair is near beside its distance from the origin."""
    return 1e4 + rng.random((n, dim)), 1e4 + rng.random((m, dim))


def pixels(rng: np.random.Generator, n: int, m: int, dim: int) -> Sets:
    """Whole coordinates, with about as many places as points."""
    side = max(2, round(max(n, m) ** (1 / dim)))
    return rng.integers(side, size=(n, dim)) / 64, rng.integers(side, size=(m, dim)) / 64


def lattices(
    rng: np.random.Generator, n: int, m: int, dim: int, share: float = 1, step: float = 1 / 64
) -> Sets:
    """Half a step apart. With a share below 1, the rest of their points are missing."""
    sizes = [round(k / share) for k in (n, m)]
    axes = min(dim, 3)
    side = math.ceil(max(sizes) ** (1 / axes) - 1e-9)
    points = np.zeros((side**axes, dim))
    points[:, :axes] = np.indices([side] * axes).reshape(axes, -1).T * step
    x, y = (
        points[np.sort(rng.permutation(size)[:k])] for k, size in zip((n, m), sizes, strict=True)
    )
    return x, y + step / 2


LAYOUTS: dict[str, Callable[..., Sets]] = {
    "unrelated": unrelated,
    "detected": detected,
    "shifted": shifted,
    "outliers": outliers,
    "equal": equal,
    "duplicates": heaps,
    "tight clusters": partial(heaps, width=1e-6),
    "clouds": clouds,
    "far out": far_out,
    "pixels": pixels,
    "lattices": lattices,
    "decimal lattices": partial(lattices, step=0.01),
    "lattices with holes": partial(lattices, share=0.9),
}


def haversine(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    (lat1, lon1), (lat2, lon2) = np.radians(x).T[:, :, None], np.radians(y).T
    across = np.cos(lat1) * np.cos(lat2) * np.sin((lon1 - lon2) / 2) ** 2
    return 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.sin((lat1 - lat2) / 2) ** 2 + across))


def one_minus_iou(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    (x1, y1, w1, h1), (x2, y2, w2, h2) = x.T[:, :, None], y.T
    width = np.maximum(np.minimum(x1 + w1, x2 + w2) - np.maximum(x1, x2), 0)
    shared = width * np.maximum(np.minimum(y1 + h1, y2 + h2) - np.maximum(y1, y2), 0)
    return np.abs(1 - shared / (w1 * h1 + w2 * h2 - shared))


def first_gap(a: np.ndarray, b: np.ndarray) -> float:
    """A function as base that is cheap, so that the time around its calls shows."""
    return abs(a[0] - b[0])


@dataclass(frozen=True)
class Awkward:
    layout: str
    n: int
    m: int
    dim: int = 2
    base: str = "euclidean"
    close: float = 1  # About this share of the pairs is closer than c.
    p: float = 2

    def __str__(self) -> str:
        share = "all" if self.close == 1 else f"{self.close:.1%}".replace(".0", "")
        order = "" if self.p == 2 else f", p = {self.p:g}"
        sizes = f"{self.n:,} x {self.m:,} in {self.dim}-D"
        return f"{self.layout}, {sizes}, {self.base}, {share} close{order}"

    def jobs(self) -> dict[str, Callable[[], float]]:
        rng = np.random.default_rng(self.n)
        x, y = LAYOUTS[self.layout](rng, self.n, self.m, self.dim)
        base, measure = _base(self.base, self.dim)
        if self.base == "iou":
            x, y = (side + np.array([0, 0, 0.5, 0.5]) for side in (x, y))
        if self.base == "great_circle":
            x, y = (side * 80 / max(1, x.max(), y.max()) for side in (x, y))
        matrix = measure(x, y)
        # Between two distances, so that rounding decides nothing.
        below = np.quantile(matrix.ravel()[:: 1 + matrix.size // 99_991], self.close)
        c, p = float(below * (2 if self.close == 1 else 1.001)) or 1e-3, self.p

        def baseline() -> float:
            costs = np.minimum(matrix if self.base == "matrix" else measure(x, y), c) ** p
            total = costs[linear_sum_assignment(costs)].sum()
            return (total + c**p / 2 * abs(self.n - self.m)) ** (1 / p)

        def native() -> float:
            if self.base == "matrix":
                return gospa.gospa_from_distances(matrix, c=c, p=p).distance
            return gospa.gospa(x, y, c=c, p=p, base=base).distance

        return {"baseline": baseline, "native": native}


@cache
def _base(name: str, dim: int) -> tuple[object, Callable[..., np.ndarray]]:
    """The library's base, and the matrix of its distances by hand."""
    if name == "mahalanobis":  # Both sides factor the covariance beforehand.
        root = np.random.default_rng(dim).normal(size=(dim, 2 * dim))
        whitening = np.linalg.inv(np.linalg.cholesky(root @ root.T)).T
        return gospa.mahalanobis(root @ root.T), lambda x, y: cdist(x @ whitening, y @ whitening)
    if name == "function":
        return first_gap, partial(cdist, metric=first_gap)
    by_hand = {
        "manhattan": partial(cdist, metric="cityblock"),
        "chebyshev": partial(cdist, metric="chebyshev"),
        "great_circle": haversine,
        "iou": one_minus_iou,
    }
    return name, by_hand.get(name, cdist)


KNOWN = [
    *(Awkward("unrelated", 500, 500, dim, "mahalanobis") for dim in (16, 32, 128)),
    *(Awkward("unrelated", 500, 500, dim) for dim in (1, 17, 128, 512)),
    Awkward("equal", 500, 500, 128),
    Awkward("lattices", 4096, 4096),
    Awkward("decimal lattices", 2500, 2500),
    Awkward("lattices with holes", 2500, 2500, close=0.1),
    Awkward("pixels", 1000, 1000, base="manhattan", p=1),
    Awkward("duplicates", 1000, 1000, base="chebyshev"),
    Awkward("shifted", 1000, 1000),
    Awkward("detected", 200, 200, p=1.5),
    Awkward("detected", 200, 200, base="great_circle"),
    Awkward("detected", 200, 200, 4, "iou"),
    Awkward("detected", 200, 200, base="matrix"),
    Awkward("detected", 200, 200, base="function"),
    Awkward("outliers", 500, 500, close=0.97),
    Awkward("detected", 200, 200, 512, "mahalanobis"),
    Awkward("detected", 100, 5000, 128, "mahalanobis", close=0.08),
    Awkward("tight clusters", 500, 500, 32, "mahalanobis"),
    Awkward("duplicates", 8, 5000, 32, "mahalanobis"),
    Awkward("clouds", 8, 5000, 32, "mahalanobis"),
    Awkward("unrelated", 40, 5000, 32, "mahalanobis", close=0.1),
    Awkward("far out", 100, 5000, 17, "mahalanobis"),
    Awkward("unrelated", 40, 200, 16, "mahalanobis"),
    Awkward("unrelated", 1, 200, 17, "mahalanobis"),
    Awkward("unrelated", 1, 1000, 128, "mahalanobis"),
    Awkward("unrelated", 200, 3, 512, "mahalanobis"),
    Awkward("equal", 3, 30_000, 17),
    Awkward("unrelated", 2, 30_000, 16),
    Awkward("unrelated", 1, 200),
    Awkward("unrelated", 1, 200, base="matrix"),
    Awkward("unrelated", 1, 200, base="function"),
]


def draw(rng: np.random.Generator) -> Awkward:
    """A scene of at least 200 points, which takes the baseline well under a second."""
    base = str(rng.choice(BASES))
    dim = int(rng.choice([1, 2, 2, 3, 4, 8, 13, 16, 17, 32, 64, 128, 512]))
    dim = {"great_circle": 2, "iou": 4}.get(base, dim)
    more = int(rng.choice([200, 200, 256, 500, 1000, 5000, 30_000]))
    most = max(1, min(more, 500_000 // more, 10**8 // (more * dim)))
    sizes = [more, int(min(most, rng.choice([1, 2, 3, 8, 20, 40, 100, more, more, more, more])))]
    if more * dim > 3e6:
        return draw(rng)
    n, m = rng.permutation(sizes).tolist()
    close = float(rng.choice([0.002, 0.02, 0.08, 0.15, 0.3, 0.6, 0.97, 1, 1, 1]))
    p = rng.choice([1, 2, 2, 2, 2, 2, 3, 1.5, 12]).item()
    return Awkward(str(rng.choice(list(LAYOUTS))), n, m, dim, base, close, p)


def times(scene: Awkward, repeats: int, turn: float) -> tuple[float, float]:
    """The library's and the baseline's."""
    # The baseline whitens before it subtracts, and takes the IoU from 1, which both lose digits.
    best = race(scene.jobs(), repeats, turn=turn, rtol=1e-7, atol=1e-9)
    return best["native"], best["baseline"]


def row(scene: Awkward, prefix: str = "") -> Row:
    ours, theirs = times(scene, 9, 0.02)
    measured = f"{ours / theirs:.2f} ({duration(ours)} against {duration(theirs)})"
    return Row(prefix + str(scene), measured, f"at most {WORST}", ours <= WORST * theirs)


def search(draws: int, seed: int) -> list[Row]:
    """The three worst of many random scenes, timed again, since chance also makes a scene worst."""
    rng = np.random.default_rng(seed)
    scenes = [draw(rng) for _ in range(draws)]
    for repeats, turn, kept in [(2, 0.001, 15), (3, 0.005, 3)]:
        ratios = {scene: operator.truediv(*times(scene, repeats, turn)) for scene in scenes}
        scenes = sorted(ratios, key=ratios.get, reverse=True)[:kept]
    return [row(scene, f"among the worst of {draws:,}: ") for scene in scenes]
