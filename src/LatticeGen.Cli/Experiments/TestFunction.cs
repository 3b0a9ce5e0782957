using MathNet.Numerics;

namespace LatticeGen.Cli;

/// <summary>An integrand on the unit cube with a known integral.</summary>
internal sealed record TestFunction(Integrand Integrand, double Integral, bool IsPeriodic)
{
    public static readonly string[] PaperNames = ["f1", "f2", "f3", "f4"];
    public static readonly string[] Names = [.. PaperNames, .. Genz.Names];

    public static TestFunction Named(string name, int d) => Array.IndexOf(PaperNames, name) switch
    {
        < 0 => Genz.Named(name, d),
        0 => Product(d, 4, x => (x - 0.5) * (x - 0.5) * Math.Sin(2 * Math.PI * x - Math.PI)),
        int index => Bump(d, beta: index + 1),
    };

    private static TestFunction Bump(int d, int beta)
    {
        double scale = (2 * beta + 1) * SpecialFunctions.Binomial(2 * beta, beta);
        return Product(d, 2 * beta, x =>
        {
            double power = scale;
            for (int k = 0; k < beta; k++) power *= x * (1 - x);
            return power - 1;
        });
    }

    // prod_j (1 + g(x_j) / j^decay) for a g of mean zero.
    private static TestFunction Product(int d, int decay, Func<double, double> g)
    {
        double[] weights = [.. Enumerable.Range(1, d).Select(j => Math.Pow(j, -decay))];
        return new(x =>
        {
            double product = 1;
            for (int j = 0; j < x.Length; j++) product *= 1 + weights[j] * g(x[j]);
            return product;
        }, 1, IsPeriodic: true);
    }
}
