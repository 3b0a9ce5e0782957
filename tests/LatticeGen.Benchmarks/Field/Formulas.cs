using static System.Math;

namespace LatticeGen.Benchmarks;

/// <summary>What the integrands of the field and of the practice set share. A parameter u is uniform, and z standard normal.</summary>
/// <remarks>The guards act only where rounding has put a point on the boundary or on a charge.</remarks>
internal static class Formulas
{
    public static double Sq(double x) => x * x;

    public static double On(double u, double a, double b) => a + (b - a) * u;

    public static double Normal(double u) => StandardNormal.InverseCdf(u);

    public static double Lognormal(double z, double median, double sigma) => median * Exp(sigma * z);

    public static double Exponential(double u) => -Log(Max(1 - u, 1e-16));

    public static double Weibull(double u, double scale, double shape) => scale * Pow(Exponential(u), 1 / shape);

    public static double Gumbel(double u, double mean, double deviation) =>
        mean - deviation * Sqrt(6) / PI * (.5772156649015329 + Log(-Log(Clamp(u, 1e-300, 1 - 1e-16))));

    /// <summary>The symmetric triangular distribution from a to b.</summary>
    public static double Triangular(double u, double a, double b) => On(u < .5 ? Sqrt(u / 2) : 1 - Sqrt((1 - u) / 2), a, b);

    /// <summary>1 / r, from the square of r.</summary>
    public static double Coulomb(double square) => 1 / Sqrt(Max(square, 1e-16));

    /// <summary>The density at x of a normal variable with mean 0.</summary>
    public static double Density(double x, double sigma) => Exp(-Sq(x / sigma) / 2) / (Sqrt(2 * PI) * sigma);

    public static T[] Table<T>(int count, Func<int, T> entry) => [.. Enumerable.Range(0, count).Select(entry)];

    public readonly record struct Vec(double X, double Y, double Z)
    {
        public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

        public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

        public static Vec operator *(double s, Vec a) => new(s * a.X, s * a.Y, s * a.Z);

        public double Dot(Vec b) => X * b.X + Y * b.Y + Z * b.Z;
    }
}
