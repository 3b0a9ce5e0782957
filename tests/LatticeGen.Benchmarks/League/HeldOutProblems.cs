using static System.Math;
using static LatticeGen.Benchmarks.TestProblem;

namespace LatticeGen.Benchmarks;

/// <summary>Ten integrands from other fields than the league's. They check the tuner, and must never be used to adjust it.</summary>
internal static class HeldOutProblems
{
    // Each task of a project, by the tasks that it waits for.
    private static readonly int[][] Predecessors = [[], [], [0], [0, 1], [1], [2], [3], [3, 4], [5, 6], [7], [6, 7], [8, 9, 10]];

    public static TestProblem[] All { get; } =
    [
        new("epidemic", 6, false, Epidemic),
        new("drug-level", 6, true, DrugLevel),
        new("project-length", 12, false, ProjectLength),
        new("view-factor", 4, false, ViewFactor),
        new("feynman-box", 3, false, FeynmanBox),
        new("spin-ring", 10, false, SpinRing),
        new("polymer", 30, true, Polymer),
        new("reactor-runaway", 7, true, ReactorRunaway),
        new("fish-stock", 40, true, FishStock),
        new("queue", 24, false, Queue),
    ];

    // The share that an SEIR epidemic with a lockdown on day 30 has reached by day 120.
    private static double Epidemic(ReadOnlySpan<double> x)
    {
        double contact = Between(x[0], 0.3, 0.6), incubation = Between(x[1], 3, 7), illness = Between(x[2], 4, 8);
        double susceptible = 1, exposed = Pow(10, Between(x[3], -4, -3)), ill = 0, cut = Between(x[4], 0.2, 0.6);
        double fatigue = Between(x[5], 30, 90);
        for (int day = 0; day < 120; day++)
        {
            double infected = contact * (day < 30 ? 1 : 1 - cut / (1 + (day - 30) / fatigue)) * susceptible * ill;
            (susceptible, exposed, ill) =
                (susceptible - infected, exposed + infected - exposed / incubation, ill + exposed / incubation - ill / illness);
        }

        return 1 - susceptible;
    }

    // The saturating effect of a two-compartment drug six hours after a dose, over lognormal patients.
    private static double DrugLevel(ReadOnlySpan<double> z)
    {
        double clearance = 5 * Exp(0.3 * z[0]), central = 30 * Exp(0.2 * z[1] + 0.15 * z[0]), exchange = 8 * Exp(0.4 * z[2]);
        double peripheral = 60 * Exp(0.3 * z[3]), dose = 100 / (1 + Exp(-1 - 0.5 * z[4])), halfEffect = 0.6 * Exp(0.35 * z[5]);
        double back = exchange / peripheral, sum = (clearance + exchange) / central + back;
        double gap = Sqrt(sum * sum - 4 * back * clearance / central), fast = (sum + gap) / 2, slow = (sum - gap) / 2;
        double level = dose / central * ((fast - back) * Exp(-6 * fast) + (back - slow) * Exp(-6 * slow)) / gap;
        return level * level / (level * level + halfEffect * halfEffect);
    }

    // The longest path through a network of tasks with skewed durations.
    private static double ProjectLength(ReadOnlySpan<double> x)
    {
        Span<double> finish = stackalloc double[x.Length];
        for (int task = 0; task < x.Length; task++)
        {
            double start = 0;
            foreach (int earlier in Predecessors[task]) start = Max(start, finish[earlier]);
            finish[task] = start + 2 + task % 3 + (1 + task * 5 % 4) * x[task] * x[task];
        }

        return finish[^1];
    }

    // Radiative exchange between two parallel, offset unit squares.
    private static double ViewFactor(ReadOnlySpan<double> x)
    {
        const double Gap = 0.4;
        double across = x[0] - x[2] - 0.3, along = x[1] - x[3], square = across * across + along * along + Gap * Gap;
        return Gap * Gap / (PI * square * square);
    }

    // A one-loop box with equal masses, below threshold, in Feynman parameters.
    private static double FeynmanBox(ReadOnlySpan<double> x)
    {
        double a = x[0], b = (1 - a) * x[1], c = (1 - a - b) * x[2], d = 1 - a - b - c;
        double denominator = 1 - 3.2 * a * c + 5 * b * d;
        return (1 - a) * (1 - a - b) / (denominator * denominator);
    }

    // The partition function of a ring of planar spins in a field.
    private static double SpinRing(ReadOnlySpan<double> x)
    {
        double energy = 0;
        for (int j = 0; j < x.Length; j++) energy += 0.5 * Cos(2 * PI * (x[j] - x[(j + 1) % x.Length])) + 0.2 * Cos(2 * PI * x[j]);
        return Exp(energy);
    }

    // The radius of gyration of a Gaussian chain of ten bonds in space.
    private static double Polymer(ReadOnlySpan<double> z)
    {
        double square = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            double place = 0, sum = 0, squares = 0;
            for (int bond = 0; bond < 10; bond++)
            {
                place += z[3 * bond + axis];
                sum += place;
                squares += place * place;
            }

            square += squares / 11 - sum * sum / 121;
        }

        return Sqrt(square);
    }

    // The chance that an Arrhenius reaction makes more heat than the jacket removes.
    private static double ReactorRunaway(ReadOnlySpan<double> z)
    {
        double temperature = 350 + 3 * z[0], rate = Exp(0.15 * z[1] - (9000 + 200 * z[2]) * (1 / temperature - 1 / 345.0));
        double made = 20 * rate * (1 + 0.08 * z[3]), removed = Exp(0.1 * z[4]) * (1 + 0.03 * z[5]) * (temperature - 295 - 2 * z[6]);
        return made > removed ? 1 : 0;
    }

    // The discounted catch of forty years from a Beverton-Holt stock with random recruitment.
    private static double FishStock(ReadOnlySpan<double> z)
    {
        double stock = 0.5, total = 0, discount = 1;
        foreach (double shock in z)
        {
            stock = 0.55 * stock + 0.9 * stock / (1 + stock) * Exp(0.4 * shock - 0.08);
            total += discount * 0.2 * stock;
            discount *= 0.95;
        }

        return total;
    }

    // The mean wait of twelve customers at one server, with exponential gaps and uniform service.
    private static double Queue(ReadOnlySpan<double> x)
    {
        double wait = 0, total = 0;
        for (int customer = 0; customer < 12; customer++)
        {
            wait = Max(0, wait + Between(x[2 * customer], 0.4, 1.2) + Log(1 - x[2 * customer + 1]));
            total += wait;
        }

        return total / 12;
    }
}
