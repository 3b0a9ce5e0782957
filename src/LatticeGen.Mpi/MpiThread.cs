using System.Collections.Concurrent;

namespace LatticeGen.Mpi;

/// <summary>
/// The thread that MPI is started on. The standard has MPI end on that thread, and some libraries take calls from no
/// other, while a program's own thread changes at every await.
/// </summary>
internal static class MpiThread
{
    private static readonly BlockingCollection<Action> Work = [];

    static MpiThread() => new Thread(Serve, maxStackSize: 8 << 20) { IsBackground = true, Name = "LatticeGen MPI" }.Start();

    public static void Run(Action call) => Run(() =>
    {
        call();
        return true;
    });

    public static T Run<T>(Func<T> call)
    {
        var result = new TaskCompletionSource<T>();
        Work.Add(() =>
        {
            try
            {
                result.SetResult(call());
            }
            catch (Exception error)
            {
                result.SetException(error);
            }
        });
        return result.Task.GetAwaiter().GetResult();
    }

    private static void Serve()
    {
        foreach (Action action in Work.GetConsumingEnumerable()) action();
    }
}
