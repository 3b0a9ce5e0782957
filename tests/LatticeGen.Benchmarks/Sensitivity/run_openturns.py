"""Prints peer.csv, with Debian's python3-openturns and python3-scipy: /usr/bin/python3 run_openturns.py > peer.csv

OpenTURNS's estimators get SciPy's scrambled Sobol' points, in the powers of two that suit them best.
"""
import os
import sys

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
sys.dont_write_bytecode = True

import numpy as np
import openturns as ot
from scipy.stats import qmc

from models import MODELS, pick_freeze

SIZES, SEEDS = (32, 128, 1024), 30
METHODS = {"Saltelli": ot.SaltelliSensitivityAlgorithm, "Martinez": ot.MartinezSensitivityAlgorithm}


def estimates(name, size, seed):
    """For each method, the indices in the order of references.csv."""
    points, outputs = pick_freeze(name, qmc.Sobol(2 * MODELS[name][0], seed=seed).random(size))
    design, values = ot.Sample(np.hstack(points).T), ot.Sample(np.hstack(list(outputs)).T)
    for method in METHODS.values():
        algorithm = method(design, values, size)
        yield np.ravel([[algorithm.getFirstOrderIndices(c), algorithm.getTotalOrderIndices(c)] for c in range(values.getDimension())])


def main():
    ot.TBB.Disable()
    ot.Log.Show(ot.Log.NONE)
    with open(os.path.join(os.path.dirname(__file__), "references.csv")) as lines:
        references = {cells[0]: np.array(cells[2:], float) for cells in (line.split(",") for line in lines)}
    print(f"# Made by /usr/bin/python3 run_openturns.py > peer.csv, with OpenTURNS {ot.__version__}, over {SEEDS} seeds.")
    print("model,pairs,method,root-mean-square error")
    for name in MODELS:
        for size in SIZES:
            errors = np.array([list(estimates(name, size, seed)) for seed in range(1, SEEDS + 1)]) - references[name]
            for method, error in zip(METHODS, np.sqrt((errors**2).mean(axis=(0, 2)))):
                print(f"{name},{size},{method},{error:.3g}", flush=True)


if __name__ == "__main__":
    main()
