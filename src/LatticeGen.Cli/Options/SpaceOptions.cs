using System.CommandLine;

namespace LatticeGen.Cli;

/// <summary>Reads the options that describe a space.</summary>
internal static class SpaceOptions
{
    public static KorobovSpace Korobov(Invocation call, int? d = null)
    {
        double power = call.Real(Flags.FactorialPower) ?? 0;
        OrderWeights orders = List(call, Flags.OrderWeights) is { } listed ? new(listed, power) : OrderWeights.Factorial(power);
        return Build<KorobovSpace>(
            call, d, (dimension, alpha, decay) => new(dimension, alpha, decay, orders), (alpha, weights) => new(alpha, weights, orders));
    }

    public static WalshSpace Walsh(Invocation call, int? d = null)
    {
        call.Refuse("with polynomial lattices, which take product weights", Flags.OrderWeights, Flags.FactorialPower);
        return Build<WalshSpace>(
            call, d, (dimension, alpha, decay) => new(dimension, alpha, decay), (alpha, weights) => new(alpha, weights));
    }

    public static int Dimension(Invocation call) => call.Size(Flags.D) ?? throw new UsageException("--d is needed.");

    private static T Build<T>(Invocation call, int? d, Func<int, double, double, T> byDecay, Func<double, double[], T> byList)
    {
        double alpha = call.Real(Flags.Alpha) ?? 1;
        if (List(call, Flags.Weights) is not { } weights) return byDecay(d ?? Dimension(call), alpha, call.Real(Flags.GammaDecay) ?? 2);
        call.Refuse("with --weights", Flags.GammaDecay);
        d ??= call.Size(Flags.D);
        return (d ?? weights.Length) == weights.Length
            ? byList(alpha, weights)
            : throw new UsageException($"--weights gives {weights.Length} weights, but d is {d}.");
    }

    private static double[]? List(Invocation call, Option<string> option)
    {
        if (call.Text(option) is not string text) return null;
        string[] items = Invocation.Items(text);
        double[] weights = new double[items.Length];
        for (int j = 0; j < items.Length; j++)
        {
            if (Invocation.TryReal(items[j], out weights[j])) continue;
            if (Path.Exists(text)) return WeightFile.Read(text);
            throw new UsageException($"{option.Name} is neither a file nor a list of numbers: '{items[j]}' is not a number.");
        }

        return weights;
    }
}
