namespace LatticeGen;

/// <summary>
/// Tells the lattice formats apart and reads them. A header's sizes are compared with the values present, never allocated.
/// </summary>
internal sealed class LatticeFileReader(string path)
{
    private readonly NumberSheet sheet = new(path);

    private LatticeFileKind Kind => LatticeFileKind.Of(sheet.Comments, sheet.Heading);

    public PointSet Read(int? n, int? d)
    {
        if (n is int points) Require.InRange(points, 2, int.MaxValue, nameof(n));
        LatticeFileKind kind = Kind;
        if (kind.Keyword is not (null or LatticeFileKind.Lattice or LatticeFileKind.Polynomial))
            throw sheet.Error(1, $"the file holds {kind.Contents}, not a lattice");
        bool mayBeList = kind.Keyword is null || kind is { Keyword: LatticeFileKind.Lattice, IsCertain: false };
        if (mayBeList && sheet.Rows[0].Length == 2) return PlainList(sheet.NumberedColumn(), n, d);
        Cell[] cells = sheet.Column();
        long first = sheet.Whole(cells[0]);

        // Under a title that starts with "lattice", a plain list still shows: no d of 1 fits it, and its z_2 is no multiple of n.
        bool isTitledList = mayBeList && first == 1 && cells.Length > 3 && n is int size && sheet.Whole(cells[1]) % size != 0;
        if (kind.Keyword == LatticeFileKind.Lattice && !isTitledList) return Ordinary(cells, n, d);
        if (kind.Keyword == LatticeFileKind.Polynomial && !kind.HasBase) return Polynomial(cells, n, d);
        if (kind.Keyword == LatticeFileKind.Polynomial)
        {
            return first == 2
                ? Polynomial(cells[1..], n, d)
                : throw sheet.Error(cells[0].Line, $"only base 2 is supported, but the base is {first}");
        }

        // With no comment to go by: a plain list starts with z_1 = 1, and a header with the number of components.
        if (first == 1) return PlainList(cells, n, d);
        if (sheet.Lost.AmongRows is { } lost) throw lost;
        if (first == cells.Length - 2) return Ordinary(cells, n, d);
        if (first == cells.Length - 3) return Polynomial(cells, n, d);
        throw sheet.Error(
            cells[0].Line,
            $"the first value {first} is neither the z_1 = 1 of a plain list nor a number of dimensions that fits the {cells.Length - 1} values after it");
    }

    public double[] ReadShift(int? d)
    {
        if (Kind is { Keyword: not (null or LatticeFileKind.Shift) } kind && (kind.IsCertain || kind.Keyword != LatticeFileKind.Lattice))
            throw sheet.Error(1, $"the file holds {kind.Contents}, not a shift");
        return Array.ConvertAll(Cut(AfterHeader(sheet.Column(), 1), d), cell => sheet.Real(cell) is >= 0 and < 1 and double value
            ? value
            : throw sheet.Error(cell.Line, $"a shift lies in [0, 1), but this one is {cell.Text}"));
    }

    private Lattice PlainList(Cell[] cells, int? n, int? d)
    {
        if (sheet.Lost.AmongRows is { } lost) throw lost;
        long[] z = Array.ConvertAll(cells, sheet.Whole);
        int points = n ?? throw sheet.Error(
            cells[0].Line, $"the file lists {cells.Length} components but not the number of points N; give it as n (--n in the tool)");
        return new(points, Array.ConvertAll(Cut(z, d), value => (int)(value % points)));
    }

    private Lattice Ordinary(Cell[] cells, int? n, int? d)
    {
        Cell[] components = AfterHeader(cells, 2);
        long size = InRange(cells[1], 2, n is null ? int.MaxValue : long.MaxValue, "the number of points N");
        long[] z = Array.ConvertAll(components, cell => InRange(cell, 0, size - 1, "a component"));
        int points = n ?? (int)size;
        if (size % points != 0)
        {
            throw sheet.Error(
                cells[1].Line, $"an embedded rule's number of points must divide the file's N = {size}, and {points} does not");
        }

        return new(points, Array.ConvertAll(Cut(z, d), value => (int)(value % points)));
    }

    private PolynomialLattice Polynomial(Cell[] cells, int? n, int? d)
    {
        if (Interlacing(cells) is long factor)
        {
            string cause =
                $"the file holds an interlaced polynomial lattice of factor {factor}, a digital net of higher order that is not supported";
            throw sheet.Error(cells[0].Line, cause);
        }

        Cell[] components = AfterHeader(cells, 3);
        long size = 1L << (int)InRange(cells[1], 1, n is null ? 30 : 61, "the degree");
        long modulus = InRange(cells[2], size, 2 * size - 1, $"a modulus of degree {long.Log2(size)}");
        long[] q = Cut(Array.ConvertAll(components, cell => InRange(cell, 0, size - 1, "a polynomial")), d);
        if ((n ?? size) == size) return new((int)modulus, Array.ConvertAll(q, value => (int)value));

        // Under the modulus x^k, the multiples of x^(k - m) are the points of the modulus x^m.
        return modulus == size && n is int points && size % points == 0
            ? new(points, Array.ConvertAll(q, value => (int)(value % points)))
            : throw sheet.Error(
                cells[1].Line,
                $"this polynomial lattice has {size} points, and cannot be cut to {n}: that takes the modulus x^k and a smaller power of two");
    }

    // LatNet Builder writes d, in some versions the factor and its product with d, the degree, the modulus, and that many polynomials.
    private long? Interlacing(Cell[] cells)
    {
        if (cells.Length < 5 || sheet.Whole(cells[0]) is not (> 0 and <= int.MaxValue and long d) || d == cells.Length - 3) return null;
        long count = sheet.Whole(cells[2]);
        if (count == cells.Length - 5 && count > d && count % d == 0 && sheet.Whole(cells[1]) == count / d) return count / d;
        bool isNamed = sheet.Comments.Exists(
            comment => comment.Contains("interlac", StringComparison.OrdinalIgnoreCase)
                || comment.Contains(" -i ", StringComparison.Ordinal));
        return isNamed && (cells.Length - 3) % d == 0 ? (cells.Length - 3) / d : null;
    }

    // The values after a header that starts with their number.
    private Cell[] AfterHeader(Cell[] cells, int length)
    {
        if (cells.Length <= length) throw sheet.Error(sheet.Rows[^1][0].Line, "the file ends before its first component");
        long claimed = sheet.Whole(cells[0]);
        return claimed == cells.Length - length
            ? cells[length..]
            : throw sheet.Lost.AmongRows
                ?? sheet.Error(cells[0].Line, $"the header says {claimed} dimensions, but {cells.Length - length} values follow");
    }

    private T[] Cut<T>(T[] values, int? d) => d is not int count ? values
        : Require.InRange(count, 1, int.MaxValue, nameof(d)) <= values.Length ? values[..count]
        : throw sheet.Error(sheet.Rows[^1][0].Line, $"the file has {values.Length} components, fewer than the {count} asked for");

    private long InRange(Cell cell, long least, long most, string what) =>
        sheet.Whole(cell) is var value && value >= least && value <= most
            ? value
            : throw sheet.Error(cell.Line, $"{what} must lie in [{least}, {most}], but is {value}");
}
