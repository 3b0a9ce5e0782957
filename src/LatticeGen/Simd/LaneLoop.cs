using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A function of two values, at any width.</summary>
internal interface ILaneFunction
{
    T Of<T>(T x, T y)
        where T : struct, ILaneMath<T>;
}

/// <summary>A change to a coordinate and to its point's weight, at any width.</summary>
internal interface ILaneUpdate
{
    void Apply<T>(ref T x, ref T weight)
        where T : struct, ILaneMath<T>;
}

/// <summary>Runs a formula along columns on the widest lanes. What is left after the whole vectors goes through a padded one.</summary>
internal static class LaneLoop
{
    /// <summary>result = function(x, y), as far as x goes. The result may be either of them.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Map<TFunction>(TFunction function, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
        where TFunction : struct, ILaneFunction
    {
        if (x.IsEmpty) return;
        if (Lanes.Use512)
            Map<TFunction, Lanes512>(function, ref Lanes.First(x, x.Length), ref Lanes.First(y, x.Length), result[..x.Length]);
        else Map<TFunction, NativeLanes>(function, ref Lanes.First(x, x.Length), ref Lanes.First(y, x.Length), result[..x.Length]);
    }

    [MethodImpl(Lanes.Inline)]
    public static void Update<TUpdate>(TUpdate update, Span<double> x, Span<double> weights)
        where TUpdate : struct, ILaneUpdate
    {
        if (x.IsEmpty) return;
        if (Lanes.Use512) Update<TUpdate, Lanes512>(update, x, weights[..x.Length]);
        else Update<TUpdate, NativeLanes>(update, x, weights[..x.Length]);
    }

    /// <summary>The first lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double First<T>(T lanes)
        where T : struct, ILaneMath<T> => Unsafe.As<T, double>(ref lanes);

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Map<TFunction, T>(TFunction function, ref double x, ref double y, Span<double> result)
        where TFunction : struct, ILaneFunction
        where T : struct, ILaneMath<T>
    {
        T lanes = default;
        ref double to = ref result[0];
        nint i = 0;
        for (; i <= result.Length - lanes.Count; i += lanes.Count) function.Of(lanes.Load(ref x, i), lanes.Load(ref y, i)).Store(ref to, i);
        if (i < result.Length) MapRest<TFunction, T>(function, ref Unsafe.Add(ref x, i), ref Unsafe.Add(ref y, i), result[(int)i..]);
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Update<TUpdate, T>(TUpdate update, Span<double> x, Span<double> weights)
        where TUpdate : struct, ILaneUpdate
        where T : struct, ILaneMath<T>
    {
        T lanes = default;
        ref double values = ref x[0], factors = ref weights[0];
        nint i = 0;
        for (; i <= x.Length - lanes.Count; i += lanes.Count)
        {
            T value = lanes.Load(ref values, i), weight = lanes.Load(ref factors, i);
            update.Apply(ref value, ref weight);
            value.Store(ref values, i);
            weight.Store(ref factors, i);
        }

        if (i < x.Length) UpdateRest<TUpdate, T>(update, x[(int)i..], weights[(int)i..]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MapRest<TFunction, T>(TFunction function, ref double x, ref double y, Span<double> result)
        where TFunction : struct, ILaneFunction
        where T : struct, ILaneMath<T>
    {
        T first = Padded<T>(ref x, result.Length), second = Padded<T>(ref y, result.Length);
        Map<TFunction, T>(function, ref Unsafe.As<T, double>(ref first), ref Unsafe.As<T, double>(ref second), Doubles(ref first));
        Doubles(ref first)[..result.Length].CopyTo(result);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void UpdateRest<TUpdate, T>(TUpdate update, Span<double> x, Span<double> weights)
        where TUpdate : struct, ILaneUpdate
        where T : struct, ILaneMath<T>
    {
        T values = Padded<T>(ref x[0], x.Length), factors = Padded<T>(ref weights[0], x.Length);
        Update<TUpdate, T>(update, Doubles(ref values), Doubles(ref factors));
        Doubles(ref values)[..x.Length].CopyTo(x);
        Doubles(ref factors)[..x.Length].CopyTo(weights);
    }

    [MethodImpl(Lanes.Inline)]
    private static T Padded<T>(ref double first, int count)
        where T : struct, ILaneMath<T>
    {
        T lanes = first;
        for (int i = 1; i < count; i++) Doubles(ref lanes)[i] = Unsafe.Add(ref first, i);
        return lanes;
    }

    [MethodImpl(Lanes.Inline)]
    private static Span<double> Doubles<T>(ref T lanes)
        where T : struct, ILaneMath<T> =>
            System.Runtime.InteropServices.MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref lanes), lanes.Count);
}
