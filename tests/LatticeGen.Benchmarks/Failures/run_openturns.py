"""Prints peer.csv, with Debian's python3-openturns and python3-scipy: /usr/bin/python3 run_openturns.py [PROBLEM ...]

Each method is sized to spend about BUDGET evaluations, with help that is not charged to it: the true probability, or a trial run.
Every call of the margin in a measured run is counted. A run that gives no estimate counts as an estimate of 0.
"""
import os
import sys
from math import ceil, isfinite, log10, sqrt
from statistics import fmean

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
sys.dont_write_bytecode = True

import openturns as ot
from scipy import stats

from margins import MARGINS
from references import PROBABILITIES

BUDGET = 8192
GIVE_UP = 3 * BUDGET  # A method that goes from level to level may never reach failure.
NAIS_DIMENSIONS = 50  # Its kernel density is slow in more.


class Problem:
    def __init__(self, name):
        self.name = name
        self.dimension, self.margin = MARGINS[name]
        self.probability = PROBABILITIES[name]
        self.calls = 0

    def evaluate(self, z):
        if self.calls >= GIVE_UP:
            raise RuntimeError("out of evaluations")
        self.calls += 1
        return [self.margin(tuple(z))]

    def run(self, method, size, seed):
        """The estimate, and the evaluations that it took."""
        ot.RandomGenerator.SetSeed(seed)
        self.calls = 0
        margin = ot.PythonFunction(self.dimension, 1, self.evaluate)
        output = ot.CompositeRandomVector(margin, ot.RandomVector(ot.Normal(self.dimension)))
        algorithm = method(self, ot.ThresholdEvent(output, ot.LessOrEqual(), 0), size)
        try:
            algorithm.run()
            estimate = algorithm.getResult().getProbabilityEstimate()
        except (RuntimeError, TypeError, ValueError) as error:
            print(self.name, method.__name__, seed, str(error).splitlines()[0], file=sys.stderr)
            estimate = 0
        return estimate if isfinite(estimate) else 0, self.calls


def subset(problem, event, size):
    algorithm = ot.SubsetSampling(event, 2.0, 0.1)
    algorithm.setBlockSize(1)
    algorithm.setMaximumOuterSampling(size)
    return algorithm


def subset_size(problem):
    return BUDGET // ceil(-log10(problem.probability)) // 10 * 10


def nais(problem, event, size):
    algorithm = ot.NAIS(event, 0.1)
    algorithm.setBlockSize(1)
    algorithm.setMaximumOuterSampling(size)
    return algorithm


def nais_size(problem):
    levels = problem.run(nais, 500, 0)[1] / 500
    return max(int(BUDGET / levels), 500)


def directional(problem, event, size):
    # The default search ends at a radius of 8, which in many variables leaves out most of the probability.
    roots = ot.SafeAndSlow()
    roots.setMaximumDistance(max(8, ceil(stats.chi.isf(problem.probability / 1000, problem.dimension))))
    algorithm = ot.DirectionalSampling(event, roots, ot.RandomDirection())
    algorithm.setMaximumCoefficientOfVariation(-1)
    algorithm.setMaximumStandardDeviation(-1)
    algorithm.setMaximumOuterSampling(size)
    return algorithm


def directional_size(problem):
    return BUDGET * 200 // problem.run(directional, 200, 0)[1]


def report(problem, label, method, size, seeds):
    estimates, calls = zip(*(problem.run(method, size, seed) for seed in range(1, seeds + 1)))
    error = sqrt(fmean((estimate / problem.probability - 1) ** 2 for estimate in estimates))
    print(f"{problem.name},{label},{fmean(calls):.0f},{error:.3g}", flush=True)


def main():
    ot.TBB.Disable()
    ot.Log.Show(ot.Log.NONE)
    print(f"# Made by /usr/bin/python3 run_openturns.py > peer.csv, with OpenTURNS {ot.__version__}, over 30 seeds, or 12 for NAIS.")
    print("problem,method,mean evaluations,relative root-mean-square error")
    for problem in map(Problem, sys.argv[1:] or MARGINS):
        report(problem, "subset sampling", subset, subset_size(problem), 30)
        if problem.dimension <= NAIS_DIMENSIONS:
            report(problem, "NAIS", nais, nais_size(problem), 12)
        report(problem, "directional sampling", directional, directional_size(problem), 30)


if __name__ == "__main__":
    main()
