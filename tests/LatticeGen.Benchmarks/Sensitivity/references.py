"""Prints references.csv, with Debian's python3-scipy: /usr/bin/python3 references.py > references.csv

A row has a model, the root-mean-square standard error of its figures, and then for each output that varies the first-order and
the total indices. They are exact where a formula is known, and else from 8 scrambled Sobol' designs.
"""
import sys
from math import gamma

sys.dont_write_bytecode = True

import numpy as np
from scipy.stats import qmc

from models import MODELS, pick_freeze

DESIGNS, BLOCK = 8, 2**12
PAIRS = {"oscillator": 2**15, "dose": 2**17}  # Other models take 2^18.


def of_product(variances):
    """For a product of independent factors with mean 1."""
    variances = np.array(variances)
    whole = np.prod(1 + variances)
    return np.concatenate([variances, variances * whole / (1 + variances)]) / (whole - 1)


def of_ishigami():
    first, second, joint = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * (1 / 18 - 1 / 50)
    return np.array([first, second, 0, first + joint, second, joint]) / (first + second + joint)


EXACT = {
    "ishigami": of_ishigami(),
    "sobol-g-8": of_product([1 / (3 * (1 + a) ** 2) for a in [0, 1, 4.5, 9, 99, 99, 99, 99]]),
    "sobol-g-20": of_product([1 / (3 * (1 + a) ** 2) for a in range(1, 21)]),
    "lognormal": of_product([np.expm1((0.7 / j) ** 2) for j in range(1, 7)]),
    "weibull-product": of_product([gamma(1 + 2 / j) / gamma(1 + 1 / j) ** 2 - 1 for j in range(1, 6)]),
}


def sampled(name, seed):
    sobol, blocks = qmc.Sobol(2 * MODELS[name][0], seed=seed), PAIRS.get(name, 2**18) // BLOCK
    centre, mean, square, parts = None, 0, 0, 0
    for _ in range(blocks):
        y = pick_freeze(name, sobol.random(BLOCK))[1]
        centre = y[0].mean(axis=1, keepdims=True) if centre is None else centre
        y = y - centre
        change = y[2:] - y[0]
        mean, square = mean + y[:2].mean(axis=(0, 2)) / blocks, square + (y[:2] ** 2).mean(axis=(0, 2)) / blocks
        parts = parts + np.concatenate([(y[1] * change).mean(axis=2), (change**2).mean(axis=2) / 2]) / blocks
    return (parts / (square - mean**2)).T.ravel()


for name in MODELS:
    runs = np.array([EXACT[name]] * 2 if name in EXACT else [sampled(name, seed) for seed in range(1000, 1000 + DESIGNS)])
    error = np.sqrt(runs.var(axis=0, ddof=1).mean() / len(runs))
    print(name, f"{error:.1e}", *(f"{index:.7f}" for index in runs.mean(axis=0)), sep=",", flush=True)
