using System.Diagnostics;
using System.Text;

namespace LatticeGen;

/// <summary>What is to follow an answer.</summary>
internal enum Sequel
{
    Nothing,
    CallAgain,
    Stop,
}

/// <summary>Takes the answers of a round, in the same order on every process.</summary>
internal interface IRound
{
    IReadOnlyList<double[]> Points { get; }

    /// <summary>How many outputs a call has, if that is known yet.</summary>
    int? Outputs { get; }

    Sequel Take(int index, Answer answer);

    /// <summary>Is told of the calls in flight, after each answer and a few times a second.</summary>
    void Observe(int running, TimeSpan oldest);
}

/// <summary>Deals out a round's points one at a time, to whichever slot of whichever process is free.</summary>
internal sealed class Dispatcher(ICaller caller, int jobs, TimeSpan? timeout, Collective collective, CancellationToken cancellation)
{
    // Processes exchange answers this often, and a quick model is dealt enough ahead to last that long.
    private const double Tick = 0.1;
    private const int MostAhead = 4096;

    // After a failure, a call in flight gets so many times the longest call so far to finish, and these seconds at least.
    private const double Grace = 2, LeastGrace = 1;

    private double longest, usual = double.PositiveInfinity;

    public void Run(IRound round)
    {
        Agree(round.Points);
        using var pool = new CallPool(caller, jobs, timeout, cancellation);
        var waiting = new LinkedList<int>(Enumerable.Range(0, round.Points.Count));
        (bool stops, bool isCancelled) = (false, false);
        while (true)
        {
            RankReport[] reports = Exchange(Collect(pool));
            foreach ((int index, Answer answer) in reports.SelectMany(report => report.Answers))
            {
                longest = Math.Max(longest, answer.Seconds);
                Sequel sequel = round.Take(index, answer);
                if (sequel == Sequel.CallAgain) waiting.AddFirst(index);
                stops |= sequel == Sequel.Stop;
            }

            isCancelled |= reports.Any(report => report.IsCancelled);
            if (stops || isCancelled)
            {
                waiting.Clear();
                pool.Close(TimeSpan.FromSeconds(isCancelled ? 0 : Math.Clamp(Grace * longest, LeastGrace, int.MaxValue / 1000)));
            }

            int running =
                reports.Sum(report => report.Load) + Deal(waiting, reports, index => pool.Start(index, round.Points[index], round.Outputs));
            round.Observe(running, pool.Oldest);
            if (running == 0) break;

            // A rank with nothing to do would spin in the next exchange, on a core that a model may need.
            if (pool.Load == 0) Thread.Sleep(TimeSpan.FromSeconds(Math.Min(Tick, longest > 0 ? longest : Tick)));
        }

        if (isCancelled) throw new OperationCanceledException(cancellation);
    }

    private void Agree(IReadOnlyList<double[]> points)
    {
        if (collective.Size == 1) return;
        byte[][] hashes = collective.Step(() => Encoding.ASCII.GetBytes(Fingerprint.Of<double>([.. points.SelectMany(point => point)])));
        if (Array.FindIndex(hashes, hash => !hash.AsSpan().SequenceEqual(hashes[0])) is > 0 and int rank)
        {
            throw new ProcessGroupException(
                $"Rank {rank} asks for other points than rank 0. All need the same options and the same C library.");
        }
    }

    private RankReport Collect(CallPool pool)
    {
        var answers = new List<(int, Answer)>();
        long start = Stopwatch.GetTimestamp();

        // Alone, it need not wait for the tick: each answer goes to the journal at once.
        TimeSpan Wait() => TimeSpan.FromSeconds(
            collective.Size == 1 && answers.Count > 0 ? 0 : Math.Max(0, Tick - Stopwatch.GetElapsedTime(start).TotalSeconds));
        while (pool.TryTake(Wait(), out int index, out Answer? answer))
        {
            if (answer is null) continue;
            answers.Add((index, answer));
            usual = double.IsFinite(usual) ? Math.Max(answer.Seconds, (usual + answer.Seconds) / 2) : answer.Seconds;
        }

        int ahead = collective.Size == 1 ? 0 : (int)Math.Min(jobs * Math.Floor(2 * Tick / usual), MostAhead);
        return new(answers, pool.Load, Math.Max(0, jobs + ahead - pool.Load), cancellation.IsCancellationRequested);
    }

    private RankReport[] Exchange(RankReport own) => collective.Size == 1
        ? [own]
        : Array.ConvertAll(collective.Step(own.ToBytes), RankReport.Of);

    // Each point goes to the process that has the fewest. Returns how many were dealt.
    private int Deal(LinkedList<int> waiting, RankReport[] reports, Action<int> start)
    {
        var free = new PriorityQueue<int, (int Load, int Rank)>(
            Enumerable.Range(0, reports.Length).Where(rank => reports[rank].Room > 0).Select(rank => (rank, (reports[rank].Load, rank))));
        int dealt = 0;
        for (; waiting.Count > 0 && free.TryDequeue(out int rank, out (int Load, int) place); dealt++)
        {
            if (rank == collective.Rank) start(waiting.First!.Value);
            waiting.RemoveFirst();
            if (place.Load + 1 < reports[rank].Load + reports[rank].Room) free.Enqueue(rank, (place.Load + 1, rank));
        }

        return dealt;
    }
}
