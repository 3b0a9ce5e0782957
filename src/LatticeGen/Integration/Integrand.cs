namespace LatticeGen;

/// <summary>A function of one point. The span is valid only during the call.</summary>
public delegate double Integrand(ReadOnlySpan<double> x);

/// <summary>
/// A function of one point that writes one value for each component into <paramref name="values"/>, which starts at zero.
/// </summary>
public delegate void VectorIntegrand(ReadOnlySpan<double> x, Span<double> values);

/// <summary>
/// A function of a block of points. Component c at point i goes to <c>values[c * x.Count + i]</c>, which starts at zero.
/// </summary>
public delegate void BatchIntegrand(PointBlock x, Span<double> values);

/// <summary>A smooth function of the integrals of a vector integrand's components.</summary>
public delegate double MeanFunction(ReadOnlySpan<double> means);

/// <summary>A complex function of one point.</summary>
public delegate System.Numerics.Complex ComplexIntegrand(ReadOnlySpan<double> x);

