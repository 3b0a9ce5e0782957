namespace LatticeGen.Core;

/// <summary>The size limits and defaults that runtime and generator share.</summary>
internal static class Limits
{
    public const int MaxDimension = 100_000;

    /// <summary>The variables of a measure, or of a source that pads its lattice with independent uniforms.</summary>
    public const int MaxVariables = 1_000_000;

    public const int MaxComponents = 100_000;
    public const int MaxDegree = 28;
    public const int MaxPoints = 1 << MaxDegree;

    /// <summary>For a search by components, which holds several arrays of N values.</summary>
    public const int MaxComponentPoints = 1 << 26;

    /// <summary>Larger sets of variables weigh 0 under order weights.</summary>
    public const int MaxOrder = 1000;

    /// <summary>The orders that matter times M, in a search by components, which takes 8 bytes for each.</summary>
    public const long MaxOrderPoints = 1 << 29;

    public const double MaxFactorialPower = 16;
    public const double MaxAlpha = 16;
    public const int MaxCandidates = 1_000_000;
    public const int MaxEntries = 1 << 16;

    /// <summary>Entries times d.</summary>
    public const int MaxTableValues = 1 << 24;

    /// <summary>Leaves room to sum 2^31 terms and to split the sum for an exact product.</summary>
    public const double MaxPeak = 1e280;

    public const double DefaultEta = 0.5;
    public const int DefaultEntries = 64;
}
