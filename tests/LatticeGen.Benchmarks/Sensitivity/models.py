"""The models of SensitivityModels.cs. Each takes an array with a row for each input, and gives a row for each output.

Inputs are uniform on (0, 1), or standard normal where the table says so.
"""
import numpy as np
from scipy import special


def between(x, *ranges):
    return [low + (high - low) * row for row, (low, high) in zip(x, ranges)]


def ishigami(x):
    a, b, c = np.pi * (2 * x - 1)
    return (1 + 0.1 * c**4) * np.sin(a) + 7 * np.sin(b) ** 2


def sobol_g(x, a):
    a = np.array(a, float)[:, None]
    return ((abs(4 * x - 2) + a) / (1 + a)).prod(axis=0)


def borehole(x):
    rw, r, tu, hu, tl, hl, length, kw = between(
        x, (0.05, 0.15), (100, 50000), (63070, 115600), (990, 1110), (63.1, 116), (700, 820), (1120, 1680), (9855, 12045))
    ratio = np.log(r / rw)
    return 2 * np.pi * tu * (hu - hl) / (ratio * (1 + 2 * length * tu / (ratio * rw**2 * kw) + tu / tl))


def longest_path(x):
    return np.maximum(x[0] + x[1], np.maximum(x[2] + x[3] + x[4], 2 * x[5]))


def steps(x):
    return sum((x[j] + x[j + 1] > 1.2) / (j + 1) for j in range(5))


def oscillator(x):
    amplitude, frequency, damping, drift = between(x, (0.8, 1.2), (0.8, 1.2), (0.05, 0.3), (-0.02, 0.02))
    t = np.arange(100)[:, None] / 10
    return amplitude * np.exp(-damping * t) * np.sin(frequency * t) + drift * t


def wing_weight(x):
    area, fuel, aspect, sweep, pressure, taper, thickness, load, gross, paint = between(
        x, (150, 200), (220, 300), (6, 10), (-10, 10), (16, 45), (0.5, 1), (0.08, 0.18), (2.5, 6), (1700, 2500), (0.025, 0.08))
    cosine = np.cos(np.radians(sweep))
    shape = (aspect / cosine**2) ** 0.6 * taper**0.04 * (100 * thickness / cosine) ** -0.3
    return 0.036 * area**0.758 * fuel**0.0035 * shape * pressure**0.006 * (load * gross) ** 0.49 + area * paint


def piston(x):
    mass, area, start, spring, pressure, ambient, gas = between(
        x, (30, 60), (0.005, 0.02), (0.002, 0.01), (1000, 5000), (90000, 110000), (290, 296), (340, 360))
    force = pressure * area + 19.62 * mass - spring * start / area
    energy = pressure * start * ambient / gas
    volume = area / (2 * spring) * (np.sqrt(force**2 + 4 * spring * energy) - force)
    return 2 * np.pi * np.sqrt(mass / (spring + area**2 * energy / volume**2))


def lognormal(z):
    return np.exp(sum(0.7 * z[j] / (j + 1) for j in range(6)))


def weibull_product(x):
    return np.prod([(-np.log(np.maximum(x[j], 1e-300))) ** (1 / (j + 1)) for j in range(5)], axis=0)


def basket(z):
    return np.maximum(sum(np.exp(0.3 * z[j]) / (j + 1) for j in range(12)) - 3.3, 0)


def dose(z):
    uptake, clearance, volume = 1.5 * np.exp(0.4 * z[0]), 2 * np.exp(0.3 * z[1]), 30 * np.exp(0.2 * z[2])
    share = special.expit(1 + z[3] / 2)
    t, loss = np.arange(48)[:, None] / 2, clearance / volume
    return 100 * share * uptake / (volume * (uptake - loss)) * (np.exp(-loss * t) - np.exp(-uptake * t))


def threshold(x):
    return 1.0 * (x[0] + 0.7 * x[1] * x[2] + 0.5 * x[3] + 0.2 * x[4] > 1.1)


def rough(x):
    return x[0] + 0.5 * x[1] + 0.5 * np.sin(200 * x[2] * x[3] + 300 * x[4] * x[5])


# The dimension, whether the inputs are normal, and the function.
MODELS = {
    "ishigami": (3, False, ishigami),
    "sobol-g-8": (8, False, lambda x: sobol_g(x, [0, 1, 4.5, 9, 99, 99, 99, 99])),
    "borehole": (8, False, borehole),
    "longest-path": (6, False, longest_path),
    "steps": (6, False, steps),
    "lognormal": (6, True, lognormal),
    "oscillator": (4, False, oscillator),
    "wing-weight": (10, False, wing_weight),
    "piston": (7, False, piston),
    "sobol-g-20": (20, False, lambda x: sobol_g(x, range(1, 21))),
    "weibull-product": (5, False, weibull_product),
    "basket": (12, True, basket),
    "dose": (4, True, dose),
    "threshold": (5, False, threshold),
    "rough": (6, False, rough),
}


def pick_freeze(name, pairs):
    """The points of a design, as A, B and then each input's C, and the outputs that vary. A row of pairs has A and B in turn."""
    dimension, is_normal, model = MODELS[name]
    pairs = special.ndtri(np.clip(pairs, 1e-12, 1 - 1e-12)) if is_normal else pairs
    a, b = pairs[:, 0::2].T, pairs[:, 1::2].T
    points = [a, b] + [np.where(np.arange(dimension)[:, None] == j, b, a) for j in range(dimension)]
    outputs = np.array([np.atleast_2d(model(np.ascontiguousarray(x))) for x in points])
    return points, outputs[:, outputs[0].std(axis=1) > 0]
