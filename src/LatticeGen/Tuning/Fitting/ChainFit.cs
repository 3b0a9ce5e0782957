using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The most numbers that a link passes on, and the degree of its entries.</summary>
internal readonly record struct ChainShape(int Rank, int Degree);

/// <summary>
/// Fits a constant plus a product of links, by alternating least squares: a sweep refits one link after another, and
/// the next sweep comes back. With one number passed on it is a product of factors, and with a few it follows a process
/// in which each step depends on those before it.
/// </summary>
internal sealed class ChainFit : IDisposable
{
    private readonly FitData data;
    private readonly double[] target;
    private readonly double? givenConstant;
    private readonly ColumnStore store;
    private readonly ArraySegment<double> scratch;
    private readonly List<ArraySegment<double>> design = [];
    private readonly Link[] links;

    // Between each two links: the product of those before, where the sweep has passed, and else of those after.
    private readonly List<ArraySegment<double>>[] states;

    /// <param name="data">The variables.</param>
    /// <param name="target">The values.</param>
    /// <param name="start">A first guess. Each link keeps its variable.</param>
    /// <param name="constant">Null to fit it too. That slows a product down a great deal.</param>
    public ChainFit(FitData data, double[] target, Link[] start, double? constant = null)
    {
        (this.data, this.target, store, links, givenConstant) = (data, [.. target], new(data.Rows), [.. start], constant);
        Columns.AddScaled(-constant ?? 0, data.Factors, this.target);
        (scratch, Residual) = (store.Take(), target);
        states = [.. Enumerable.Range(0, links.Length + 1).Select(_ => new List<ArraySegment<double>>())];
        states[0].Add(data.Factors);
        states[^1].Add(store.Take());
        states[^1][0].AsSpan().Fill(1);
        for (int place = 0; place < links.Length - 1; place++) Advance(place);
    }

    /// <summary>As the last sweep left it. All links but the last have orthonormal columns.</summary>
    public Polynomial Fit { get; private set; } = Polynomial.Constant(0);

    public double[] Residual { get; private set; }

    /// <summary>Refits every link, and gives it a shape.</summary>
    public void Sweep(ChainShape shape, CancellationToken cancellation)
    {
        Array.Reverse(states);
        Array.Reverse(links);
        for (int place = 0; place < links.Length; place++) links[place] = links[place].Transposed();
        for (int place = 0; place < links.Length; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            (double constant, Residual) = Solve(place, shape.Degree);
            Fit = Polynomial.Constant(constant);
            if (place == links.Length - 1) break;
            links[place] = Orthonormal(links[place], shape.Rank);
            Advance(place);
        }

        Fit = Fit with { Links = [.. links] };
    }

    public void Dispose() => store.Dispose();

    // The same span of columns, widened by the simplest ones that it lacks. The next link is refitted and makes up for it.
    private static Link Orthonormal(Link link, int rank)
    {
        int terms = link.Degree + 1, length = link.Rows * terms;
        Link transposed = link.Transposed();
        IEnumerable<double[]> simplest =
            from index in Enumerable.Range(0, length)
            orderby index / terms + Math.Abs(index % terms - 0.9)
            select (double[])[.. new double[index], 1, .. new double[length - index - 1]];
        var basis = new List<double[]>();
        foreach (double[] candidate in transposed.Coefficients.Chunk(length).Concat(simplest).TakeWhile(_ => basis.Count < rank))
        {
            double square = Dense.Dot(candidate, candidate);
            foreach (double[] earlier in basis) Columns.AddScaled(-Dense.Dot(earlier, candidate), earlier, candidate);
            if (Dense.Dot(candidate, candidate) > 1e-16 * square) basis.Add(Dense.Normalized(candidate));
        }

        return new Link(link.Variable, basis.Count, link.Rows, [.. basis.SelectMany(column => column)]).Transposed();
    }

    private (double Constant, double[] Residual) Solve(int place, int degree)
    {
        (int variable, int columns) = (links[place].Variable, links[place].Columns);
        int rows = place == 0 ? 1 : links[place - 1].Columns, count = rows * columns * (degree + 1);
        while (design.Count < count) design.Add(store.Take());
        for (int entry = 0; entry < rows * columns; entry++)
        {
            int first = entry * (degree + 1);
            Columns.Multiply(states[place][entry / columns], states[place + 1][entry % columns], design[first]);
            for (int k = 1; k <= degree; k++) Columns.Multiply(design[first], data.Column(new(variable, k)), design[first + k]);
        }

        var solver = new LeastSquares(target, data.Training);
        bool[] kept = solver.Add(givenConstant is null ? [.. design.Take(count), data.Factors] : design[..count]);
        (double[] coefficients, double[] residual) = solver.Solve();
        coefficients = LeastSquares.Spread(coefficients, kept);
        links[place] = new(variable, rows, columns, coefficients[..count]);
        return (givenConstant ?? coefficients[count], residual);
    }

    private void Advance(int place)
    {
        Link link = links[place];
        List<ArraySegment<double>> next = states[place + 1];
        while (next.Count < link.Columns) next.Add(store.Take());
        foreach (ArraySegment<double> column in next) column.AsSpan().Clear();
        for (int row = 0; row < link.Rows; row++)
        {
            for (int k = 0; k <= link.Degree; k++)
            {
                if (k > 0) Columns.Multiply(states[place][row], data.Column(new(link.Variable, k)), scratch);
                for (int column = 0; column < link.Columns; column++)
                    Columns.AddScaled(link[row, column][k], k > 0 ? scratch : states[place][row], next[column]);
            }
        }
    }
}
