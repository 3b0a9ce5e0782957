# A steel cantilever with a load at its tip.
import sys

load, length, stiffness, strength = map(float, sys.argv[1:])  # kN, m, GPa, MPa
inertia, modulus = 2e-5, 2e-4                                 # of its section: m^4, m^3

sag = load * length**3 / (3 * stiffness * inertia) / 1000     # mm
stress = load * length / modulus / 1000                       # MPa
print("solved")
print(sag, strength - stress)
