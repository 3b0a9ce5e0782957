namespace LatticeGen.Core;

/// <summary>A weighted space made ready for computing errors.</summary>
internal sealed class SpaceModel
{
    private const int FirstStage = 4;

    // Dimensions that hold less than this share of the peak hardly ever decide anything on their own.
    private const double UsefulShare = 0.125;

    /// <summary>Takes parameters that have passed their checks.</summary>
    public SpaceModel(SpaceParameters parameters)
    {
        Parameters = parameters;
        Kernel = Kernel.For(parameters.Family, parameters.Alpha);
        Weights = parameters.ComputeWeights();
        double[] squares = SquaredWeights = [.. Weights.Select(gamma => gamma * gamma)];

        // Lighter dimensions than these cannot move a double-double, and would bring slow denormal arithmetic.
        double negligible = Math.Max(DoubleDouble.PowerOfTwo(-300), Math.Min(1, squares.Max()) * DoubleDouble.PowerOfTwo(-125));
        if (parameters.Orders is not null) negligible = OrderInteractions.LeastSquaredWeight;
        ByWeight = [.. Enumerable.Range(0, squares.Length).Where(j => squares[j] >= negligible).OrderByDescending(j => squares[j])];
        double skipped = parameters.Orders is null ? squares.Where(g => g < negligible).Sum() : 0;

        OrderInteractions? orders = parameters.Orders is null
            ? null
            : new(parameters.Orders, [.. ByWeight.Select(j => squares[j] * Kernel.AtZero.Hi)]);
        if (orders is { Rows: 0 } or { Overflows: true }) ByWeight = [];
        Interactions interactions = orders is null || ByWeight.Length == 0 ? new ProductInteractions() : orders;
        Whole = Leading(ByWeight.Length);
        var stages = new List<Stage>();
        for (int count = FirstStage, growth = 2; 2 * count <= ByWeight.Length; count *= growth++) stages.Add(Leading(count));
        Stages = [.. stages.Where(stage => stage.AtOrigin.Hi >= UsefulShare * Whole.AtOrigin.Hi), Whole];
        Peak = orders is { Overflows: true } ? double.PositiveInfinity : 1 + Whole.AtOrigin.Hi;
        Resolution = Whole.PreciseBound + 2 * Peak * Kernel.AtZero.Hi * skipped;

        Stage Leading(int count) => new([.. ByWeight.Take(count).Reverse()], squares, Kernel.AtZero, interactions);
    }

    public SpaceParameters Parameters { get; }

    public Kernel Kernel { get; }

    public double[] Weights { get; }

    public double[] SquaredWeights { get; }

    /// <summary>The dimensions that matter, heaviest first.</summary>
    public int[] ByWeight { get; }

    /// <summary>Ever more of the dimensions, ending with <see cref="Whole"/>. e^2 only grows from one to the next.</summary>
    public Stage[] Stages { get; }

    public Stage Whole { get; }

    /// <summary>
    /// One more than the term of the point 0: prod_j (1 + gamma_j^2 w(0)) for product weights. NaN or infinite where it overflows.
    /// </summary>
    public double Peak { get; }

    /// <summary>A bound on the error of any e^2 computed in double-double.</summary>
    public double Resolution { get; }

    /// <summary>The refusal of weights whose errors would overflow, or null where they are usable.</summary>
    public Problem? Overflow
    {
        get
        {
            if (Peak <= Limits.MaxPeak) return null;
            string peak = Parameters.Orders is null ? "the product of (1 + gamma_j^2 w(0))" : "the sum over all u of gamma_u^2 w(0)^|u|";
            return Problem.Of(
                ProblemKind.Limit,
                Parameters.GammaDecay is null ? "weights" : "gammaDecay",
                $"The weights are too large for d = {Weights.Length}: {peak} exceeds 1e280, so squared errors would overflow. Use smaller or faster-decaying weights.");
        }
    }

    /// <summary>A computed e^2 as it is reported: itself, or an upper bound where it is below the resolution.</summary>
    public double Report(DoubleDouble squaredError) =>
        squaredError.Hi >= Resolution ? squaredError.Hi : Math.Max(squaredError.Hi, 0) + Resolution;

    /// <summary>e^2 of any vector and modulus, by looking up each point's residues.</summary>
    public DoubleDouble SquaredError(GeneratingVector vector, int threads, CancellationToken cancellation)
    {
        const int Block = SliceLoops.Block;
        Ring ring = Parameters.RingOf(vector.Modulus);
        KernelValues values = Kernel.On(ring, threads, cancellation);
        DoubleDouble sum = BlockSum.Of(ring.Classes, 16 * Whole.Cost, threads, Terms, cancellation) * ring.Multiplicity;
        if (ring.Classes * ring.Multiplicity < ring.Size - 1) sum += Terms(ring.Classes, 1, cancellation);
        return (Whole.AtOrigin + sum) / ring.Size;

        DoubleDouble Terms(int first, int count, CancellationToken token) => Whole.SumPrecisely(count, (j, state, scratch) =>
        {
            Span<int> residues = stackalloc int[count];
            ring.Multiples(vector.Components[Whole.Dimensions[j]], first + 1, residues);
            values(residues, scratch, scratch.Slice(Block));
            Whole.Interactions.Fold(scratch, scratch.Slice(Block), Whole.Weights[j], j, state, count);
        }, token);
    }
}
