using System.Globalization;

namespace LatticeGen.Benchmarks;

/// <summary>What OpenTURNS achieves on the failure problems, as run_openturns.py recorded it.</summary>
internal static class FailurePeer
{
    // From the repository's root, where benchmarks are run.
    private const string Results = "tests/LatticeGen.Benchmarks/Failures/peer.csv";

    /// <summary>The method with the least squared error times evaluations. The error is the true root-mean-square one.</summary>
    public static (string Method, double Evaluations, double RelativeError) Best(string problem)
    {
        (string Method, double Evaluations, double RelativeError)[] rows =
        [
            .. from line in File.ReadLines(Results)
               let cells = line.Split(',')
               where cells[0] == problem
               select (cells[1], Number(cells[2]), Number(cells[3])),
        ];
        if (rows.Length == 0) throw new ArgumentException($"{Results} has no row for '{problem}'.", nameof(problem));
        return rows.MinBy(row => row.RelativeError * row.RelativeError * row.Evaluations);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
