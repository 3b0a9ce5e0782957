namespace LatticeGen.Core;

/// <summary>
/// The Korobov kernel for whole alpha: w(x) = (-1)^(alpha+1) (2 pi)^(2 alpha) B_{2 alpha}(x) / (2 alpha)!,
/// expanded about x = 1/4, where its terms cancel least.
/// </summary>
internal sealed class BernoulliKernel : Kernel
{
    private readonly KernelPiece polynomial;

    public BernoulliKernel(int alpha)
    {
        int degree = 2 * alpha;
        var powers = new BigFixed[degree + 1]; // 4^-k / k!
        var values = new BigFixed[degree + 1]; // B_k(1/4) / k!
        BigFixed factor = alpha % 2 == 1 ? 1 : -1, twoPi = 2 * BigFixed.Pi;
        powers[0] = values[0] = 1;
        for (int k = 1; k <= degree; k++)
        {
            // Comparing powers of u in u e^(u/4) = (e^u - 1) * sum_k values[k] u^k.
            values[k] = powers[k] = powers[k - 1] / (4 * k);
            BigFixed inverseFactorial = 1;
            for (int i = 1; i <= k; i++) values[k] -= values[k - i] * (inverseFactorial /= i + 1);
            factor *= twoPi;
        }

        BigFixed[] coefficients = [.. powers.Select((power, k) => factor * power * values[degree - k])];
        polynomial = new KernelPiece(coefficients, scale: 4, centre: 1);
        BigFixed atZero = 0;
        for (int k = degree; k >= 0; k--) atZero = coefficients[k] - atZero;
        AtZero = atZero.ToDoubleDouble();
    }

    public override DoubleDouble AtZero { get; }

    public override KernelValues On(Ring ring, int threads, CancellationToken cancellation) =>
        (residues, hi, lo) => polynomial.Evaluate(residues, ring.Size, hi, lo);
}
