namespace LatticeGen.Core;

/// <summary>The paper's bounds for a Korobov space, through logarithms so that no product overflows.</summary>
internal static class ErrorBounds
{
    /// <summary>ln B = lambda ln(prod_j (1 + 2 gamma_j^(1/lambda) zeta(alpha/lambda)) / ((1 - eta)(N - 1))).</summary>
    public static double LogBound(SpaceModel space, int n, double eta, double lambda) =>
        lambda * (LogProduct(space, lambda) - Math.Log((1 - eta) * (n - 1)));

    /// <summary>The least whole M with (1 - eta) M >= inf over lambda of 2 prod_j (1 + 2 gamma_j^(1/lambda) zeta(alpha/lambda)).</summary>
    public static double LeastMaxPoints(SpaceModel space, double eta)
    {
        // With no weight above 1 every factor grows with lambda.
        double lambda = space.Weights.Max() <= 1 ? 0.5 : ArgMin(space, at => LogProduct(space, at));
        return Math.Ceiling(2 * Math.Exp(LogProduct(space, lambda)) / (1 - eta));
    }

    /// <summary>The lambda in [1/2, alpha) that minimises a function with one valley, by golden section.</summary>
    public static double ArgMin(SpaceModel space, Func<double, double> function)
    {
        const double Golden = 0.381966011250105;
        double low = 0.5, high = space.Parameters.Alpha, best = 0.5, least = function(best);
        while (high - low > 1e-9)
        {
            bool right = high - best > best - low;
            double probe = right ? best + Golden * (high - best) : best - Golden * (best - low), value = function(probe);
            if (value < least) (low, high, best, least) = right ? (best, high, probe, value) : (low, best, probe, value);
            else (low, high) = right ? (low, probe) : (probe, high);
        }

        return best;
    }

    private static double LogProduct(SpaceModel space, double lambda)
    {
        double zeta = Zeta(space.Parameters.Alpha / lambda);
        return space.Weights.Sum(gamma => gamma == 0 ? 0 : Math.Log(1 + 2 * Math.Pow(gamma, 1 / lambda) * zeta));
    }

    // Euler-Maclaurin from the 24th term on, good to about 1e-16 for s > 1.
    private static double Zeta(double s)
    {
        const int Cut = 24;
        ReadOnlySpan<double> bernoulli = [1.0 / 12, -1.0 / 720, 1.0 / 30240, -1.0 / 1209600, 1.0 / 47900160];
        double tail = Cut / (s - 1) + 0.5, rising = s / Cut;
        for (int k = 0; k < bernoulli.Length; k++)
        {
            tail += bernoulli[k] * rising;
            rising *= (s + 2 * k + 1) * (s + 2 * k + 2) / (Cut * Cut);
        }

        double sum = tail * Math.Pow(Cut, -s);
        for (int k = Cut - 1; k >= 1; k--) sum += Math.Pow(k, -s);
        return sum;
    }
}
