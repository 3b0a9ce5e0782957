"""Prints the probabilities in FailureProblems.cs, with Debian's python3-scipy: /usr/bin/python3 references.py

Each is a closed form or a quadrature in one variable, but for two recursions on a grid, which are checked against a coarser grid.
"""
from fractions import Fraction
from math import comb, exp, expm1, factorial, hypot, log, pi, sin, sqrt

import numpy as np
from scipy import integrate, special, stats


def tail(x):
    return special.ndtr(-x)


def integral(f, lower, upper):
    """In pieces, so that a narrow peak cannot slip between the nodes."""
    value, error = integrate.quad(f, lower, upper, points=np.linspace(lower, upper, 41)[1:-1], epsabs=0, epsrel=1e-9, limit=1000)
    assert error < 1e-7 * value
    return value


def normal_mean(f):
    return integral(lambda z: f(z) * exp(-z * z / 2) / sqrt(2 * pi), -12, 12)


def refined(on_grid, cells):
    """Richardson's extrapolation, for an error that falls as the square of the step."""
    coarse, fine = on_grid(cells), on_grid(2 * cells)
    assert abs(coarse / fine - 1) < 1e-4
    return fine + (fine - coarse) / 3


def four_branch():
    # Rotated by 45 degrees, the margin is min(3 + 0.2 v^2 - |w|, sqrt(2) (3.5 - |v|)).
    return 2 * tail(3.5) + integral(lambda v: 2 * tail(3 + 0.2 * v * v) * stats.norm.pdf(v), -3.5, 3.5)


def paraboloid(d, distance, curvature):
    return integral(lambda square: tail(distance + curvature * square) * stats.chi2.pdf(square, d - 1), 0, 400)


def lognormal_beam():
    return tail(log(40 * 100 * 200**2 / (0.75 * 1.5 * 5000**2)) / hypot(0.1, 0.02, 2 * 0.02, 0.25, 2 * 0.01, 0.08))


def component_scores(common, first, step, count):
    """Given the common factor, component j fails where its own variable is above its score."""
    return (first + step * np.arange(1, count + 1) - 0.6 * common) / 0.8


def first_passage(cells):
    """Carries forward the density of the walks that have stayed below 30, by the midpoint rule."""
    step = 80 / cells
    x = 30 - step * (np.arange(cells) + 0.5)
    reach = round(9 / step)
    kernel = step * stats.norm.pdf(step * np.arange(-reach, reach + 1))
    mass, crossed = step * stats.norm.pdf(x), tail(30)
    for _ in range(49):
        crossed += mass @ tail(30 - x)
        mass = np.convolve(mass, kernel, "same")
    return crossed


def lognormal_sum(cells):
    """The same for a sum of positive terms, each rounded to the grid, that passes 120."""
    step = 120 / (cells - 0.5)
    x = step * np.arange(cells)
    term = np.diff(special.ndtr(np.log(x + step / 2)), prepend=0)
    mass, crossed = term, tail(log(120))
    for _ in range(9):
        crossed += mass @ tail(np.log(120 - x))
        mass = np.convolve(mass, term)[:cells]
    return crossed


def fibre_bundle():
    """The k-th weakest of 8 must be below 2.8 / (9 - k) for every k. The complement is split by the first k where it is not."""
    bounds = [Fraction(-expm1(-((2.8 / (8 - k)) ** 5))) for k in range(8)]
    all_below = [Fraction(1)]
    for n in range(1, 9):
        all_below.append(1 - sum(comb(n, k) * all_below[k] * (1 - bounds[k]) ** (n - k) for k in range(n)))
    return float(all_below[8])


PROBABILITIES = {
    "four-branch": four_branch(),
    "product": 2 / pi * integral(special.k0, 12.5, 60),
    "sum-10": tail(5),
    "two-sided-sum-10": 2 * tail(4),
    "sum-100": tail(4),
    "far-plane": tail(7),
    "lognormal-beam": lognormal_beam(),
    "convex-10": paraboloid(10, 4, 0.15),
    "concave-100": paraboloid(100, 6, -0.02),
    "two-horns": normal_mean(lambda z: tail(6 - 0.4 * (z - 0.15) ** 2)),
    "waves": normal_mean(lambda z: tail(5 + sin(4 * z) - 0.25 * z)),
    "outside-sphere": stats.ncx2.sf(49, 5, 1),
    "island": stats.ncx2.cdf(1, 3, 22),
    "parallel-5": normal_mean(lambda z: tail(component_scores(z, 2.5, 0.25, 5)).prod()),
    "series-20": normal_mean(lambda z: -expm1(special.log_ndtr(component_scores(z, 4.5, 0.05, 20)).sum())),
    "three-of-twelve": stats.binom.sf(2, 12, tail(2.8)),
    "hidden-mode": tail(5) + tail(4) - tail(5) * tail(4),
    "first-passage": refined(first_passage, 4000),
    "lognormal-sum": refined(lognormal_sum, 6000),
    "exponential-sum": special.gammainc(20, 7),
    "weibull-gumbel": integral(lambda g: -expm1(-(((1 + 0.35 * g) / 12) ** 16)) * stats.gumbel_r.pdf(g), -1 / 0.35, 60),
    "weakest-link": normal_mean(lambda z: -expm1(-15 * (exp(0.25 * z) / 3.3) ** 8)),
    "cube-corner": 0.2**6 / factorial(6),
    "fibre-bundle": fibre_bundle(),
}

if __name__ == "__main__":
    for name, probability in PROBABILITIES.items():
        print(f"{name},{probability:.4e}")
