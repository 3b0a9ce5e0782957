namespace LatticeGen;

/// <summary>Calls an asynchronous function. One that ignores its token is left behind, so that it cannot hang the study.</summary>
internal sealed class DelegateCaller(Inputs inputs, Func<InputValues, CancellationToken, Task<double[]>> function) : ICaller
{
    public async Task<Answer> CallAsync(double[] point, int? outputs, CancellationToken cancellation)
    {
        try
        {
            Task<double[]> call = Task.Run(() => function(new(inputs, point), cancellation), cancellation);
            return await call.WaitAsync(cancellation).ConfigureAwait(false) is { } values
                ? new([.. values])
                : Answer.Failure("it returned null");
        }
        catch (Exception exception)
        {
            return Answer.Failure($"it threw {exception.GetType().Name}: {exception.Message}") with { Thrown = exception };
        }
    }

    public ValueTask DisposeAsync() => default;
}
