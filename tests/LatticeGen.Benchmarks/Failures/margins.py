"""The margins of FailureProblems.cs, as functions of standard normal variables. Failure is a value of 0 or less.

Run alone, it prints lines of problem,margin,u_1,...,u_d. The C# margin must be the same where its measure maps the point u.
"""
import random
from itertools import accumulate
from math import erfc, exp, hypot, log, log1p, sin, sqrt
from statistics import NormalDist


def uniform(z):
    return erfc(-z / sqrt(2)) / 2


def exponential(z):
    """-log(1 - u), with full precision in both tails."""
    return -log1p(-uniform(z)) if z < 0 else -log(max(uniform(-z), 1e-300))


def weibull(z, shape):
    return exponential(z) ** (1 / shape)


def along(z):
    return sum(z) / sqrt(len(z))


def paraboloid(z, distance, curvature):
    height = along(z)
    return distance - height + curvature * (hypot(*z) ** 2 - height**2)


def four_branch(z):
    across = z[0] - z[1]
    return min(3 + 0.1 * across**2 - abs(along(z)), 7 / sqrt(2) - abs(across))


def fibre_bundle(z):
    strengths = sorted(weibull(x, 5) for x in z)
    return max((8 - k) * strength for k, strength in enumerate(strengths)) - 2.8


def lognormal_beam(z):
    strength, width, depth = 40 * exp(0.1 * z[0]), 100 * exp(0.02 * z[1]), 200 * exp(0.02 * z[2])
    load, span, model = 1.5 * exp(0.25 * z[3]), 5000 * exp(0.01 * z[4]), exp(0.08 * z[5])
    return strength - model * 0.75 * load * span**2 / (width * depth**2)


FAR_LENGTH = hypot(*(1 / j for j in range(1, 31)))

MARGINS = {
    "four-branch": (2, four_branch),
    "product": (2, lambda z: 12.5 - abs(z[0] * z[1])),
    "sum-10": (10, lambda z: 5 * sqrt(10) - sum(z)),
    "two-sided-sum-10": (10, lambda z: 4 * sqrt(10) - abs(sum(z))),
    "sum-100": (100, lambda z: 40 - sum(z)),
    "far-plane": (30, lambda z: 7 - sum(x / j for j, x in enumerate(z, 1)) / FAR_LENGTH),
    "lognormal-beam": (6, lognormal_beam),
    "convex-10": (10, lambda z: paraboloid(z, 4, 0.15)),
    "concave-100": (100, lambda z: paraboloid(z, 6, -0.02)),
    "two-horns": (2, lambda z: 6 - z[1] - 0.4 * (z[0] - 0.15) ** 2),
    "waves": (2, lambda z: 5 + sin(4 * z[0]) - 0.25 * z[0] - z[1]),
    "outside-sphere": (5, lambda z: 7 - hypot(z[0] - 1, *z[1:])),
    "island": (3, lambda z: hypot(z[0] - 3, z[1] + 3, z[2] - 2) - 1),
    "parallel-5": (6, lambda z: max(2.5 + 0.25 * j - 0.6 * z[0] - 0.8 * z[j] for j in range(1, 6))),
    "series-20": (21, lambda z: min(4.5 + 0.05 * j - 0.6 * z[0] - 0.8 * z[j] for j in range(1, 21))),
    "three-of-twelve": (12, lambda z: 2.8 - sorted(z)[-3]),
    "hidden-mode": (4, lambda z: min(5 - along(z[:2]), 10 * (4 - along(z[2:])))),
    "first-passage": (50, lambda z: 30 - max(accumulate(z))),
    "lognormal-sum": (10, lambda z: 120 - sum(map(exp, z))),
    "exponential-sum": (20, lambda z: sum(map(exponential, z)) - 7),
    "weibull-gumbel": (2, lambda z: 12 * weibull(z[0], 16) - (1 - 0.35 * log(exponential(-z[1])))),
    "weakest-link": (16, lambda z: 3.3 * min(weibull(x, 8) for x in z[1:]) - exp(0.25 * z[0])),
    "cube-corner": (6, lambda z: sum(map(uniform, z)) - 0.2),
    "fibre-bundle": (8, fibre_bundle),
}

if __name__ == "__main__":
    random.seed(1)
    for name, (dimension, margin) in MARGINS.items():
        for _ in range(200):
            u = [uniform(random.uniform(-5, 5)) for _ in range(dimension)]
            print(name, margin([NormalDist().inv_cdf(p) for p in u]), *u, sep=",")
