using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Anything that gives independent random point sets, and so can integrate. Safe to share between threads.</summary>
public abstract partial class PointSource
{
    private protected PointSource(int dimension, int maxPoints) => (Dimension, MaxPoints) = (dimension, maxPoints);

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension { get; }

    /// <summary>The most points that a sampled set has.</summary>
    public int MaxPoints { get; }

    /// <summary>The leading coordinates that come from a lattice, and so gain from periodisation.</summary>
    internal virtual int LatticeDimension => Dimension;

    /// <summary>A replication is the median of this many sets.</summary>
    internal virtual int SetsPerReplication => 1;

    /// <summary>How many costly draws memory allows at once, or 0 where a draw is too cheap to share out.</summary>
    internal virtual int MaxDrawsInFlight => 0;

    /// <summary>Whether its points are uniform even without a random shift.</summary>
    internal virtual bool IsUniformUnshifted => false;

    /// <summary>Whether skewed replications widen its intervals, which are then not plain Student ones.</summary>
    internal virtual bool AllowsForSkew => false;

    /// <summary>The constants that it takes off the components, if it does.</summary>
    internal virtual double[] Offsets => [];

    /// <summary>The fewest points that a thread or a rank takes at once: a power of two of at most 512.</summary>
    internal virtual int LeastPart => 32;

    /// <summary>Set where the replications' own values teach a control variate.</summary>
    internal IWaveControl? WaveControl { get; init; }

    /// <summary>Draws a new, independent point set with the caller's generator.</summary>
    public virtual PointSet Sample(Random random)
    {
        ArgumentNullException.ThrowIfNull(random);
        return Sample(random.NextInt64(), 0);
    }

    /// <summary>Point set number <paramref name="index"/> of a seed: the one that <c>Integrate</c> uses for that replication.</summary>
    public virtual PointSet Sample(long seed, int index, CancellationToken cancellationToken = default) =>
        Randomize(Draw(seed, CheckIndex(index), null, cancellationToken), seed, index, shift: true);

    /// <summary>
    /// The paper's concatenation: this source's coordinates, followed by independent uniforms up to a total of
    /// <paramref name="dimension"/>, at most 1,000,000.
    /// </summary>
    public virtual PointSource PadTo(int dimension) => new PaddedSource(this, dimension);

    /// <summary>The unshifted set of an index. Null threads leave their number to the source.</summary>
    internal abstract PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation);

    /// <summary>Rebuilds a draw that another process made, or a checkpoint held.</summary>
    internal virtual PointSet Restore(GeneratingVector vector) => new Lattice(CheckRestored(vector, vector.Modulus));

    internal virtual PointSet Randomize(PointSet drawn, long seed, int index, bool shift) =>
        shift ? drawn.ShiftedBy(Shift(new(seed, Purpose.Shift, index), drawn.Dimension)) : drawn;

    /// <summary>The stages that take this source's points to the integrand.</summary>
    internal virtual Pipeline PipelineFor(IntegrationOptions options, int components) =>
        Pipeline.Of(options.Periodization, LatticeDimension, Dimension, options.Measure, options.DampedTails);

    /// <summary>Refuses options that do not suit it.</summary>
    internal virtual void Check(IntegrationOptions options) => options.Check(Dimension, SamplingPlan.MaxSets / SetsPerReplication);

    /// <summary>The same source with twice the points, or null where it cannot grow.</summary>
    internal virtual PointSource? Doubled() => null;

    /// <summary>
    /// Where each set of <see cref="Doubled"/> holds this source's set of the same index: the source of its other half.
    /// </summary>
    internal virtual PointSource? Complement() => null;

    /// <summary>Text that differs between sources that draw differently. Checkpoints hold it: never reword it.</summary>
    internal abstract string Describe();

    private protected static double[] Shift(RandomStream random, int dimension)
    {
        double[] uniforms = new double[dimension];
        foreach (ref double u in uniforms.AsSpan()) u = random.NextDouble();
        return uniforms;
    }

    /// <summary>Refuses a stored draw of so many points that this source could not have made.</summary>
    private protected GeneratingVector CheckRestored(GeneratingVector vector, int points) =>
        points >= 2 && points <= MaxPoints && !vector.Components.AsSpan().ContainsAnyExceptInRange(0, points - 1)
            ? vector
            : throw new InvalidDataException("The checkpoint is damaged: a rule in it does not fit the run. Move it away to start afresh.");

    private protected static int CheckIndex(int index) => Require.InRange(index, 0, int.MaxValue, nameof(index));

    private protected static int CheckThreads(int value) => Require.InRange(value, 1, int.MaxValue, "MaxThreads");
}
