namespace LatticeGen;

/// <summary>The finished work of a run, and what tells that run from others.</summary>
internal sealed class Checkpoint(string[] description, long seed, double[] probe)
{
    public string[] Description { get; } = description;

    public long Seed { get; } = seed;

    /// <summary>The integrand at one fixed point.</summary>
    public double[] Probe { get; } = probe;

    /// <summary>Of the measure. Empty for the unit cube, and before version 3.</summary>
    public double[] Landmarks { get; set; } = [];

    /// <summary>Points of the run with their values. Empty before version 3.</summary>
    public double[][] Witnesses { get; set; } = [];

    /// <summary>The calls that have failed so far. 0 before version 4.</summary>
    public long Events { get; set; }

    /// <summary>For a tuned run: its state and its tuning at the start of the waves.</summary>
    public string? Milestone { get; set; }

    /// <summary>The leading waves, a begun one included, that came from a file of version 1.</summary>
    public int FirstReleaseWaves { get; set; }

    /// <summary>The open jobs from this one on are still as version 1 held them, without tallies.</summary>
    public int FirstNarrowJob { get; set; } = int.MaxValue;

    /// <summary>A summary of each finished wave.</summary>
    public List<double[]> Waves { get; } = [];

    /// <summary>The finished parts of each job of the next wave.</summary>
    public List<double[]> OpenJobs { get; } = [];
}
