using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Tells the lattice formats apart and reads them. A header's sizes are compared with the values present, never allocated.</summary>
internal sealed class LatticeFileReader(string path)
{
    private readonly NumberSheet sheet = new(path);

    private string? Keyword => sheet.Comments.Select(comment => comment.ToLowerInvariant()).FirstOrDefault(comment => comment is "lattice" or "plattice" or "shiftmod1");

    public PointSet Read(int? n, int? d)
    {
        if (n is int points) Require.InRange(points, 2, int.MaxValue, nameof(n));
        if (Keyword == "shiftmod1") throw sheet.Error(1, "the file holds a shift, not a lattice");
        if (Keyword is null && sheet.Rows[0].Length == 2) return PlainList(sheet.NumberedColumn(), n, d);
        Cell[] cells = sheet.Column();
        long first = sheet.Whole(cells[0]);
        if (Keyword == "lattice" || Mentions("Parameters for a lattice rule")) return Ordinary(cells, n, d);
        if (Keyword == "plattice")
            return first == 2 ? Polynomial(cells[1..], n, d) : throw sheet.Error(cells[0].Line, $"only base 2 is supported, but the base is {first}");
        if (Mentions("Parameters for a polynomial lattice rule")) return Polynomial(cells, n, d);

        // With no comment to go by: a plain list starts with z_1 = 1, and a header with the number of components.
        if (first == 1) return PlainList(cells, n, d);
        if (first == cells.Length - 2) return Ordinary(cells, n, d);
        if (first == cells.Length - 3) return Polynomial(cells, n, d);
        throw sheet.Error(cells[0].Line, $"the first value {first} is neither the z_1 = 1 of a plain list nor a number of dimensions that fits the {cells.Length - 1} values after it");
    }

    public double[] ReadShift(int? d)
    {
        if (Keyword is "lattice" or "plattice") throw sheet.Error(1, "the file holds a lattice, not a shift");
        return Array.ConvertAll(Cut(AfterHeader(sheet.Column(), 1), d), cell => sheet.Real(cell) is >= 0 and < 1 and double value
            ? value
            : throw sheet.Error(cell.Line, $"a shift lies in [0, 1), but this one is {cell.Text}"));
    }

    private bool Mentions(string text) => sheet.Comments.Exists(comment => comment.StartsWith(text, StringComparison.OrdinalIgnoreCase));

    private Lattice PlainList(Cell[] cells, int? n, int? d)
    {
        long[] z = Array.ConvertAll(cells, sheet.Whole);
        int points = n ?? throw sheet.Error(cells[0].Line, $"the file lists {cells.Length} components but not the number of points N; give it as n (--n in the tool)");
        return new(points, Array.ConvertAll(Cut(z, d), value => (int)(value % points)));
    }

    private Lattice Ordinary(Cell[] cells, int? n, int? d)
    {
        Cell[] components = AfterHeader(cells, 2);
        long size = InRange(cells[1], 2, n is null ? int.MaxValue : long.MaxValue, "the number of points N");
        long[] z = Array.ConvertAll(components, cell => InRange(cell, 0, size - 1, "a component"));
        int points = n ?? (int)size;
        if (size % points != 0) throw sheet.Error(cells[1].Line, $"an embedded rule's number of points must divide the file's N = {size}, and {points} does not");
        return new(points, Array.ConvertAll(Cut(z, d), value => (int)(value % points)));
    }

    private PolynomialLattice Polynomial(Cell[] cells, int? n, int? d)
    {
        Cell[] components = AfterHeader(cells, 3);
        int size = 1 << (int)InRange(cells[1], 1, 30, "the degree");
        int modulus = (int)InRange(cells[2], size, 2L * size - 1, $"a modulus of degree {BinaryPolynomial.Degree(size)}");
        if ((n ?? size) != size) throw sheet.Error(cells[1].Line, $"this polynomial lattice has {size} points, and cannot be cut to {n}");
        return new(modulus, Cut(Array.ConvertAll(components, cell => (int)InRange(cell, 0, size - 1, "a polynomial")), d));
    }

    // The values after a header that starts with their number.
    private Cell[] AfterHeader(Cell[] cells, int length)
    {
        if (cells.Length <= length) throw sheet.Error(sheet.Rows[^1][0].Line, "the file ends before its first component");
        long claimed = sheet.Whole(cells[0]);
        return claimed == cells.Length - length
            ? cells[length..]
            : throw sheet.Error(cells[0].Line, $"the header says {claimed} dimensions, but {cells.Length - length} values follow");
    }

    private T[] Cut<T>(T[] values, int? d) => d is not int count ? values
        : Require.InRange(count, 1, int.MaxValue, nameof(d)) <= values.Length ? values[..count]
        : throw sheet.Error(sheet.Rows[^1][0].Line, $"the file has {values.Length} components, fewer than the {count} asked for");

    private long InRange(Cell cell, long least, long most, string what) =>
        sheet.Whole(cell) is var value && value >= least && value <= most ? value : throw sheet.Error(cell.Line, $"{what} must lie in [{least}, {most}], but is {value}");
}
