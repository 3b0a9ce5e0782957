using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The coordinates of a leading set, if there is one, followed by independent uniforms. Each point has its own
/// random stream, so any range of points can be computed alone.
/// </summary>
internal sealed class PaddedPoints(PointSet? leading, int n, int dimension, long seed, int index, int firstPoint = 0) : PointSet(n, dimension)
{
    internal override void Write(int start, PointLayout layout)
    {
        leading?.Write(start, layout);
        int first = leading?.Dimension ?? 0;
        for (int i = 0; i < layout.Count; i++)
        {
            var random = new RandomStream(seed, Purpose.Uniforms, index, firstPoint + start + i);
            for (int j = first; j < Dimension; j++) layout[i, j] = random.NextDouble();
        }
    }
}
