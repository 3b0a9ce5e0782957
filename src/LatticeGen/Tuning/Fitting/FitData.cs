using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Values to be matched by a factor times a polynomial. The last fifth of the rows is held back, to judge what was
/// fitted on the others.
/// </summary>
internal sealed class FitData
{
    private readonly double[][] variables;
    private readonly double[][]?[] basis;

    /// <param name="variables">A column for each.</param>
    /// <param name="factors">What multiplies the polynomial in each row.</param>
    /// <param name="isNormal">Which basis to use.</param>
    public FitData(double[][] variables, double[] factors, bool isNormal)
    {
        int count = factors.Length;
        Order = [.. Enumerable.Range(0, count).Where(i => i % 5 != 4), .. Enumerable.Range(0, count).Where(i => i % 5 == 4)];
        (this.variables, Factors, IsNormal, Training) = (Array.ConvertAll(variables, Arrange), Arrange(factors), isNormal, count - count / 5);
        basis = new double[variables.Length][][];
    }

    public int Variables => variables.Length;

    public int Training { get; }

    public bool IsNormal { get; }

    public double[] Factors { get; }

    /// <summary>High degrees in a normal variable only fit its few extreme points.</summary>
    public int MaxDegree => IsNormal ? 6 : 14;

    private int[] Order { get; }

    /// <summary>A column in the order of the rows here.</summary>
    public double[] Arrange(double[] column)
    {
        double[] arranged = new double[column.Length];
        for (int i = 0; i < arranged.Length; i++) arranged[i] = column[Order[i]];
        return arranged;
    }

    public double[] Column(Factor factor)
    {
        double[][]? known = basis[factor.Variable];
        if (known is null || known.Length < factor.Degree)
        {
            int count = Factors.Length, degree = known is null ? Math.Max(2, factor.Degree) : Math.Min(factor.Degree + 2, Polynomial.MaxDegree);
            double[] table = GC.AllocateUninitializedArray<double>(degree * count);
            Basis.Fill(variables[factor.Variable], IsNormal, degree, table, count);
            known = basis[factor.Variable] = [.. Enumerable.Range(0, degree).Select(k => k < known?.Length ? known[k] : table[(k * count)..((k + 1) * count)])];
        }

        return known[factor.Degree - 1];
    }

    public double TrainingError(double[] residual) => Dense.Dot(residual.AsSpan(0, Training), residual) / Training;

    /// <summary>The mean square on the rows held back. It is never taken to be below that on the others.</summary>
    public double TestError(double[] residual) =>
        Math.Max(TrainingError(residual), Dense.Dot(residual.AsSpan(Training), residual.AsSpan(Training)) / Math.Max(1, residual.Length - Training));
}
