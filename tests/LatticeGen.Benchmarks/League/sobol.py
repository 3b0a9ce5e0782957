"""Writes scrambled Sobol' points to standard output: sobol.py DIMENSION LOG2_POINTS SCRAMBLES.

Each coordinate is a little-endian 32-bit integer k, which stands for k / 2^30. Points follow one another, and so do scrambles.
"""
import sys

from scipy.stats import qmc

dimension, degree, scrambles = map(int, sys.argv[1:])
for seed in range(scrambles):
    points = qmc.Sobol(dimension, scramble=True, seed=seed).random_base2(degree)
    sys.stdout.buffer.write((points * 2**30).astype("<u4").tobytes())
