namespace LatticeGen;

/// <summary>Signs that an estimate's interval cannot be trusted. Each has a section in the manual.</summary>
[Flags]
public enum EstimateWarnings
{
    /// <summary>Nothing suspicious was seen.</summary>
    None = 0,

    /// <summary>The integrand was 0 at every point. A rare event or a narrow peak may have been missed.</summary>
    OnlyZeros = 1,

    /// <summary>A few points carry the sum, so most of the integral may lie where no point fell.</summary>
    FewPoints = 2,

    /// <summary>The replications are too skewed for the interval, as under a heavy tail or a singularity.</summary>
    Skewed = 4,

    /// <summary>The periodization's Jacobians do not average to 1, so the points miss most of their weight.</summary>
    JacobianMismatch = 8,

    /// <summary>Part of the integral lies closer to a boundary than doubles can resolve. The interval allows for it roughly.</summary>
    BoundaryLoss = 16,

    /// <summary>A function of means is far from linear within their intervals, as where a denominator's interval holds 0.</summary>
    Nonlinear = 32,

    /// <summary>A control variate's estimate is far from the mean that was given for it.</summary>
    ControlMismatch = 64,

    /// <summary>The levels of a multilevel sum did not fall far enough, so the bias exceeds the tolerance.</summary>
    LevelBias = 128,

    /// <summary>The weights of a version 1 tuning's importance map do not average to 1, so it leaves most of the domain unseen.</summary>
    NarrowMap = 256,

    /// <summary>Some calls failed, and were skipped or given a substitute. The interval does not allow for their true values.</summary>
    FailedCalls = 512,

    /// <summary>Too few points lie beyond the level of a quantile or a shortfall, so it has a bound on one side only.</summary>
    BeyondSample = 1024,

    /// <summary>The output's tail is so heavy that a shortfall or a standard deviation rests on its few largest values.</summary>
    HeavyTail = 2048,
}
