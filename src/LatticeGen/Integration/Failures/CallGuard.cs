namespace LatticeGen;

/// <summary>Makes the calls of a user's function under a failure policy, and counts those that fail for good.</summary>
internal sealed class CallGuard(FailurePolicy policy, CancellationToken cancellation)
{
    public FailurePolicy Policy => policy;

    public EventCount Failures { get; } = new();

    /// <summary>Under a policy that skips, one more component is 1 where a call failed, and the others are then 0.</summary>
    public int AddedComponents => policy.Skips ? 1 : 0;

    /// <summary>Puts a run's integrand under its options' policy, unless the caller has guarded its own calls.</summary>
    public static (BlockIntegrand, IntegrationOptions) Apply(BlockIntegrand integrand, IntegrationOptions options, CancellationToken token)
    {
        if (options.Guard is not null || options.OnFailure == FailurePolicy.Stop) return (integrand, options);
        var guard = new CallGuard(options.OnFailure, token);
        if (!guard.Policy.Stops && options.Summary is ControlVariates)
            throw Unsuited($"A control's mean holds only if every call counts, so with controls OnFailure can only retry and stop.");
        if (guard.Policy.Skips && integrand is IndirectIntegrand)
            throw Unsuited($"A limit state or a logarithm cannot skip failed calls. Substitute a value, which may be infinite.");
        if (guard.Policy.Skips && options.Measure is { HasWeights: true })
            throw Unsuited($"Skipping gives a mean, so it needs a distribution. To integrate where the calls work, substitute 0.");
        Summary? summary = guard.Policy.Skips ? new SkippedCalls(integrand.Components, options.Summary as MeanFunctions) : options.Summary;
        return (integrand.Guarded(guard), options with { Guard = guard, Summary = summary });
    }

    /// <summary>A function that gives NaN where the policy skips. Where it stops, the last attempt's outcome is passed on.</summary>
    public Integrand Around(Integrand function, Predicate<double> isUsable)
    {
        policy.Check(isUsable);
        VectorIntegrand single = (x, values) => values[0] = function(x);
        return x =>
        {
            double value = 0;
            return Call(single, x, new(ref value), isUsable) ? value : double.NaN;
        };
    }

    /// <summary>A function with the <see cref="AddedComponents"/> after its own.</summary>
    public VectorIntegrand Around(VectorIntegrand function)
    {
        policy.Check(double.IsFinite);
        return (x, values) =>
        {
            if (!Call(function, x, values[..^AddedComponents], double.IsFinite)) values[^1] = 1;
        };
    }

    /// <summary>A function whose values are all NaN where the policy skips. Any other value that is not finite is an error.</summary>
    public VectorIntegrand WithGaps(VectorIntegrand function)
    {
        policy.Check(double.IsFinite);
        return (x, values) =>
        {
            values.Clear();
            if (!Call(function, x, values, double.IsFinite))
            {
                values.Fill(double.NaN);
                return;
            }

            for (int c = 0; c < values.Length; c++)
            {
                if (!double.IsFinite(values[c])) throw new NonFiniteIntegrandException(x.ToArray(), c, values.Length, values[c]);
            }
        };
    }

    /// <summary>A function of blocks with the <see cref="AddedComponents"/>. A block that fails is done again point by point.</summary>
    public BatchIntegrand Around(BatchIntegrand function, int components)
    {
        VectorIntegrand single = Around((VectorIntegrand)((x, values) => function(new(x, x.Length), values)));
        return (block, values) =>
        {
            try
            {
                function(block, values[..(components * block.Count)]);
                if (Columns.AllFinite(values)) return;
            }
            catch (Exception exception) when (IsFailure(exception))
            {
                // The points that fail are found below.
            }

            (double[] point, double[] own) = (new double[block.Dimension], new double[components + AddedComponents]);
            for (int i = 0; i < block.Count; i++)
            {
                for (int j = 0; j < point.Length; j++) point[j] = block[j][i];
                Array.Clear(own);
                single(point, own);
                for (int c = 0; c < own.Length; c++) values[c * block.Count + i] = own[c];
            }
        };
    }

    private static ArgumentException Unsuited(FormattableString cause) => Require.Invalid(nameof(IntegrationOptions.OnFailure), cause);

    // False where the call is skipped.
    private bool Call(VectorIntegrand function, ReadOnlySpan<double> x, Span<double> values, Predicate<double> isUsable)
    {
        for (int left = policy.Retries; left >= 0; left--)
        {
            bool isPassedOn = left == 0 && policy.Stops;
            try
            {
                function(x, values);
                if (isPassedOn || AreAll(values, isUsable)) return true;
            }
            catch (Exception exception) when (!isPassedOn && IsFailure(exception))
            {
                // It counts as a value that is not finite does.
            }

            values.Clear();
        }

        Failures.Add();
        values.Fill(policy.Value ?? 0);
        return !policy.Skips;
    }

    private bool IsFailure(Exception exception) => exception is not OutOfMemoryException && !cancellation.IsCancellationRequested;

    private static bool AreAll(ReadOnlySpan<double> values, Predicate<double> isUsable)
    {
        foreach (double value in values)
        {
            if (!isUsable(value)) return false;
        }

        return true;
    }
}
