namespace LatticeGen;

/// <summary>Follows the eigenvectors of a slowly changing mean of products, by one step of the power method at a time.</summary>
internal sealed class Eigenbasis
{
    private const float Memory = 0.9f;

    private readonly int size;
    private readonly float[] mean, scratch;

    public Eigenbasis(int size)
    {
        this.size = size;
        (mean, scratch, Rows, Columns) = (new float[size * size], new float[size * size], new float[size * size], new float[size * size]);
        for (int i = 0; i < size; i++) Rows[i * size + i] = Columns[i * size + i] = 1;
    }

    /// <summary>A vector in each row.</summary>
    public float[] Rows { get; }

    /// <summary>A vector in each column.</summary>
    public float[] Columns { get; }

    /// <summary>Takes in the products of a matrix's columns.</summary>
    public void Observe(float[] matrix)
    {
        Singles.Product(Strided.ByRows(matrix, matrix.Length / size, size).Transposed, matrix, size, scratch);
        Singles.Blend(Memory, mean, 1 - Memory, scratch);
    }

    public void Refresh()
    {
        // A little of the identity keeps the vectors independent where the mean has a low rank.
        float trace = 0;
        for (int i = 0; i < size; i++) trace += mean[i * size + i];
        if (!float.IsNormal(trace)) return;
        Singles.Product(Strided.ByRows(Rows, size, size), mean, size, scratch);
        Singles.Blend(1e-5f, Rows, 1 / trace, scratch);
        for (int i = 0; i < size; i++)
        {
            Span<float> own = Row(i);
            Singles.Blend(1 / MathF.Sqrt(Singles.Dot(own, own)), own, 0, own);
            for (int later = i + 1; later < size; later++) Singles.Blend(1, Row(later), -Singles.Dot(own, Row(later)), own);
        }

        Singles.Transpose(Rows, size, size, Columns);
    }

    private Span<float> Row(int i) => Rows.AsSpan(i * size, size);
}
