using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// What a pilot learned of an integrand, with the lattices built for it. It integrates with no pilot and no search. On
/// any other integrand of as many variables it is still unbiased, and it gains most on similar ones.
/// </summary>
/// <remarks>
/// Give <c>Integrate</c> the measure again, and no periodization. <c>Sample</c> gives the shifted lattice alone, without
/// the tuning's maps. Two rules are equal where their files would be.
/// </remarks>
public sealed class TunedRule : PointSource
{
    private readonly GeneratingVector[] vectors;
    private readonly PointSet[] entries;
    private readonly bool isOwnIntegrand;
    private Lazy<TuningData>? completed;
    private string? text;

    internal TunedRule(TuningData tuning, GeneratingVector[] vectors, bool isOwnIntegrand = false)
        : base(tuning.Dimension, tuning.Form.Strata(tuning.Points)?.Sum() ?? vectors[0].Modulus)
    {
        (Tuning, this.vectors, this.isOwnIntegrand) = (tuning, vectors, isOwnIntegrand);
        PointSet[] lattices = [.. vectors.Select(vector => new Lattice(vector))];
        entries = tuning.Form.Strata(tuning.Points) is null ? lattices : [new StackedPoints(lattices)];
    }

    /// <summary>
    /// The separate regions in which the pilot found the integral, or its difference from a constant, the largest first. Empty
    /// where that is spread over the whole domain.
    /// </summary>
    public IReadOnlyList<Region> Regions => Array.ConvertAll(Tuning.Regions, region => new Region(region));

    /// <summary>All but a model that is still to be trained.</summary>
    internal TuningData Tuning { get; }

    /// <summary>The lattices of its first entry.</summary>
    internal Lattice[] Strata => [.. (entries[0] is StackedPoints stack ? stack.Strata : entries[..1]).Cast<Lattice>()];

    internal override bool AllowsForSkew => true;

    internal override double[] Offsets => Tuning.Offsets;

    internal string Text => text ??= string.Join("\n", TuningWriter.Lines(Whole));

    private TuningData Whole => completed?.Value ?? Tuning;

    /// <summary>Reads a .latticetuning file, and builds its lattices.</summary>
    /// <exception cref="InvalidDataException">The file is damaged. The message gives the line and the cause.</exception>
    public static TunedRule Load(string path, CancellationToken cancellationToken = default) =>
        Select(Parse(TextFile.Lines(path), path), Environment.ProcessorCount, cancellationToken);

    /// <summary>Writes a .latticetuning file, whole or not at all.</summary>
    public void Save(string path) => TextFile.Write(path, [.. TuningSummary.Lines(Whole).Select(line => "# " + line), Text]);

    /// <summary>The same tuning, with lattices of at most this many points, 2 to 2^26. It searches for them.</summary>
    public TunedRule WithPoints(int points, CancellationToken cancellationToken = default) =>
        Select(Whole with { Points = Require.That(points, Checks.TunedPoints(points)) }, Environment.ProcessorCount, cancellationToken);

    /// <summary>Not supported: a tuning is made for all variables of its integrand.</summary>
    /// <exception cref="NotSupportedException">Always.</exception>
    public override PointSource PadTo(int dimension) =>
        throw new NotSupportedException("A tuned rule cannot be padded. Tune with all the variables.");

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is TunedRule other && other.Text == Text;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Dimension, MaxPoints);

    /// <summary>What the pilot learned, in a few lines.</summary>
    public override string ToString() => string.Join(Environment.NewLine, TuningSummary.Lines(Whole));

    internal static TuningData Parse(IEnumerable<string> text, string name)
    {
        try
        {
            return TuningReader.Read(text);
        }
        catch (TableFormatException error)
        {
            throw TextFile.Error(name, error.Line, error.Message);
        }
    }

    internal static TunedRule Select(TuningData tuning, int threads, CancellationToken cancellation) =>
        new(tuning, TunedLattices.Select(tuning, threads, cancellation));

    /// <summary>The rule for the very integrand that was tuned, whose controls need no coefficients.</summary>
    internal TunedRule ForOwnIntegrand(IWaveControl? control) => new(Tuning, vectors, isOwnIntegrand: true) { WaveControl = control };

    /// <summary>The same lattices, for a tuning that has more in it once somebody needs that.</summary>
    internal TunedRule Completed(Lazy<TuningData> whole) => new(Tuning, vectors) { completed = whole };

    internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation) =>
        entries[new RandomStream(seed, Purpose.Entry, index).NextBelow(entries.Length)];

    // Each stratum has a shift of its own, so that their errors are independent.
    internal override PointSet Randomize(PointSet drawn, long seed, int index, bool shift) => shift && drawn is StackedPoints stack
        ? new StackedPoints(
            [.. stack.Strata.Select((lattice, k) => lattice.ShiftedBy(Shift(new(seed, Purpose.Shift, index, k), Dimension)))])
        : base.Randomize(drawn, seed, index, shift);

    internal override Pipeline PipelineFor(IntegrationOptions options, int components) => isOwnIntegrand
        ? TunedPipeline.Of(Tuning, options, new TunedValues(Tuning))
        : TunedPipeline.Of(Whole, options, new ReusedValues(Whole, components)) with
        {
            IsNarrowed = Tuning.Form.Part<StretchPart>() is { Narrows: true },
        };

    internal override void Check(IntegrationOptions options)
    {
        base.Check(options);
        if (options.Periodization is not null || options.DampedTails > 0)
        {
            throw Require.Invalid(
                nameof(options.Periodization), $"A tuned rule has its own periodization, so leave Periodization and DampedTails unset.");
        }

        if (options.Measure is { TakesNormals: true } == Tuning.MeasureIsNormal) return;
        string needed = Tuning.MeasureIsNormal
            ? "a Gaussian or Brownian measure"
            : "the unit cube, a box or another measure of uniform variables";
        throw Require.Invalid(nameof(options.Measure), $"The rule was tuned for {needed}. Set Measure as it was then.");
    }

    internal override string Describe() => "a tuned rule #" + Fingerprint.Of(Text.AsSpan());
}
