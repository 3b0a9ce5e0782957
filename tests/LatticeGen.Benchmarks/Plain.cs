namespace LatticeGen.Benchmarks;

/// <summary>The baselines: the C# that a user would write without the library.</summary>
internal static class Plain
{
    /// <summary>The least e^2 of r random vectors, for alpha = 1 or 2.</summary>
    public static double Select(int n, int d, int alpha, double gammaDecay, int r)
    {
        var random = new Random(1);
        double scale = alpha == 1 ? 2 * Math.PI * Math.PI : -2 * Math.Pow(Math.PI, 4) / 3, best = double.PositiveInfinity;
        double[] weights = [.. Enumerable.Range(1, d).Select(j => scale * Math.Pow(j, -2 * gammaDecay))];
        for (int candidate = 0; candidate < r; candidate++)
        {
            int[] z = [.. Enumerable.Range(0, d).Select(_ => random.Next(1, n))];
            best = Math.Min(best, alpha == 1 ? SquaredError1(n, z, weights) : SquaredError2(n, z, weights));
        }

        return best;
    }

    public static double Integrate(int n, int[] z, double[] shift, Integrand f)
    {
        double[] x = new double[z.Length];
        double sum = 0;
        for (long i = 0; i < n; i++)
        {
            for (int j = 0; j < z.Length; j++)
            {
                double y = (double)(i * z[j] % n) / n + shift[j];
                x[j] = y - Math.Floor(y);
            }

            sum += f(x);
        }

        return sum / n;
    }

    private static double SquaredError1(int n, int[] z, double[] weights)
    {
        double sum = 0;
        for (long i = 0; i < n; i++)
        {
            double product = 1;
            for (int j = 0; j < z.Length; j++)
            {
                double x = (double)(i * z[j] % n) / n;
                product *= 1 + weights[j] * (x * x - x + 1.0 / 6);
            }

            sum += product;
        }

        return sum / n - 1;
    }

    private static double SquaredError2(int n, int[] z, double[] weights)
    {
        double sum = 0;
        for (long i = 0; i < n; i++)
        {
            double product = 1;
            for (int j = 0; j < z.Length; j++)
            {
                double x = (double)(i * z[j] % n) / n, y = x * x - x;
                product *= 1 + weights[j] * (y * y - 1.0 / 30);
            }

            sum += product;
        }

        return sum / n - 1;
    }
}
