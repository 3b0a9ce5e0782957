namespace LatticeGen.Core;

/// <summary>A rule as numbers: N and z, or the modulus p and the polynomials q.</summary>
internal readonly record struct GeneratingVector(int Modulus, int[] Components);
