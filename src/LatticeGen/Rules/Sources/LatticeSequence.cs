using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// An extensible lattice sequence in base 2: one vector for the sizes 2, 4, 8 and so on up to a capacity, each of which
/// holds all points of the one before. A run to a tolerance doubles the size and keeps every evaluation.
/// </summary>
public sealed class LatticeSequence : RuleSource
{
    private const int UsualStart = 1024;

    private readonly TableData? origin;
    private readonly Lattice current;

    /// <summary>The sequence of a published vector.</summary>
    /// <param name="lattice">The vector, with the power of two that it was made for as N. The sequence never grows past that.</param>
    /// <param name="points">The size to start at: a power of two, by default 1,024 or the capacity if that is less.</param>
    public LatticeSequence(Lattice lattice, int? points = null)
        : this(CheckVector(lattice), points ?? Math.Min(UsualStart, lattice.N), null)
    {
    }

    internal LatticeSequence(TableData table)
        : this(new(table.Entries[0].Vector), table.Parameters.Rule.MinPoints!.Value, table)
    {
    }

    private LatticeSequence(Lattice lattice, int points, TableData? origin)
        : base(lattice.Dimension, CheckPoints(points, lattice.N))
    {
        (Lattice, this.origin) = (lattice, origin);
        current = new(new GeneratingVector(points, [.. lattice.Z.Select(z => z % points)]));
    }

    /// <summary>The lattice of the largest size.</summary>
    public Lattice Lattice { get; }

    /// <summary>The largest size. <see cref="PointSource.MaxPoints"/> is the size that a run starts at.</summary>
    public int Capacity => Lattice.N;

    /// <summary>
    /// Over the sizes that it was constructed for, the worst ratio of its error e to that of a CBC rule made for that
    /// size alone. Null for a published vector.
    /// </summary>
    public double? WorstErrorRatio => origin?.WorstRatio;

    /// <summary>For the library's own integrands, which are bounded, and so cheap that small parts would cost more than they do.</summary>
    internal bool IsForOwnIntegrand { get; init; }

    internal override bool AllowsForSkew => IsForOwnIntegrand;

    internal override int LeastPart => IsForOwnIntegrand ? 512 : base.LeastPart;

    /// <summary>Constructs a sequence that is good at every size in a range, the same on every machine. It starts at the least.</summary>
    /// <param name="space">The space whose worst-case errors judge the components.</param>
    /// <param name="minPoints">The least size, a power of two.</param>
    /// <param name="capacity">The largest size, a power of two of at most 2^26. Time and memory are about linear in it.</param>
    /// <param name="maxThreads">All processors by default. The vector does not depend on it.</param>
    /// <param name="progress">Receives the share of the work that is done.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static LatticeSequence Construct(
        KorobovSpace space, int minPoints, int capacity, int? maxThreads = null, IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(space);
        RuleModel model = RuleModel.Checked(RuleParameters.OfSequence(space.Model.Parameters, minPoints, capacity), space.Model);
        int threads = Require.InRange(maxThreads ?? Environment.ProcessorCount, 1, int.MaxValue, nameof(maxThreads));
        return new(SequenceSearch.Construct(model, threads, progress is null ? null : progress.Report, cancellationToken));
    }

    /// <summary>Reads a .latticetable file that holds a sequence. For other tools' files, see <see cref="LatticeFile"/>.</summary>
    /// <exception cref="InvalidDataException">The file is damaged. The message gives the line and the cause.</exception>
    public static LatticeSequence Load(string path) => new(TableContent.Read(TextFile.Lines(path), path, TableKind.Sequence));

    /// <summary>Writes a constructed sequence as a .latticetable file, whole or not at all.</summary>
    /// <exception cref="InvalidOperationException">The vector was given, so there is no space to record.</exception>
    public void Save(string path) => TextFile.Write(path, TableWriter.Lines(origin
        ?? throw new InvalidOperationException(
            "Only a constructed sequence has a table file. Write this one's Lattice with LatticeFile.Write.")));

    /// <summary>The same sequence at another size: a power of two, at most the capacity.</summary>
    public LatticeSequence WithPoints(int points) => new(Lattice, points, origin) { IsForOwnIntegrand = IsForOwnIntegrand };

    /// <summary>All points of replication <paramref name="index"/> of a seed, in an order that needs no size in advance.</summary>
    public ShiftedSequence Stream(long seed, int index) => new(Lattice, [.. Sample(seed, index).Shift]);

    internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation) => current;

    internal override PointSource? Doubled() => MaxPoints < Capacity ? WithPoints(2 * MaxPoints) : null;

    internal override PointSource? Complement() => MaxPoints < Capacity ? new Midpoints(this) : null;

    internal override string Describe() =>
        $"a lattice sequence from {MaxPoints} to {Capacity} points, z #{Fingerprint.Of(Lattice.Z.AsSpan())}";

    private static Lattice CheckVector(Lattice lattice)
    {
        ArgumentNullException.ThrowIfNull(lattice);
        if (!int.IsPow2(lattice.N))
            throw Require.Invalid(nameof(lattice), $"A sequence needs a lattice whose N is a power of two, but N is {lattice.N}.");
        int even = Array.FindIndex([.. lattice.Z], int.IsEvenInteger);
        if (even >= 0)
        {
            throw Require.Invalid(
                nameof(lattice), $"A sequence needs odd components, or its points repeat, but z[{even}] is {lattice.Z[even]}.");
        }

        return lattice;
    }

    private static int CheckPoints(int points, int capacity) => points > capacity
        ? throw Require.OutOfRange(nameof(points), $"The sequence was made for at most {capacity} points, and cannot grow to {points}.")
        : Require.That(points, Checks.PowerOfTwo(nameof(points), points, capacity));

    /// <summary>The points that doubling adds: the same lattice, moved by z / 2N.</summary>
    private sealed class Midpoints(LatticeSequence sequence) : PointSource(sequence.Dimension, sequence.MaxPoints)
    {
        internal override int LeastPart => sequence.LeastPart;

        internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation) => sequence.current;

        internal override PointSet Randomize(PointSet drawn, long seed, int index, bool shift)
        {
            ShiftedLattice first = sequence.Sample(seed, index);
            return drawn.ShiftedBy([.. first.Shift.Select((u, j) => ShiftedSequence.Moved(u, sequence.Lattice.Z[j], 2 * MaxPoints))]);
        }

        internal override string Describe() => "the midpoints of " + sequence.Describe();
    }
}
