using System.Runtime.CompilerServices;

namespace Expansions.Symbolic;

/// <summary>A part of a partition, and how many times it occurs.</summary>
internal readonly record struct Part(int Size, int Count);

/// <summary>
/// The partitions of 0 through some weight into allowed parts. Those of one weight are numbered from 0 in lexicographic order, so
/// a table over them is a plain array. Counts are doubles: exact for any table that fits, and still telling for one that does not.
/// </summary>
internal sealed class Partitions
{
    // counts[p][w] is the number of partitions of w with no part above p.
    private readonly double[][] counts;
    private readonly double[] parts;

    public Partitions(int weight, Func<int, bool> allowed)
    {
        counts = new double[weight + 1][];
        parts = new double[weight + 1];
        counts[0] = [1, .. new double[weight]];
        for (var size = 1; size <= weight; size++)
        {
            counts[size] = counts[size - 1];
            if (!allowed(size)) continue;
            var row = counts[size] = (double[])counts[size].Clone();
            for (var w = size; w <= weight; w++)
            {
                row[w] += row[w - size];
                parts[w] += parts[w - size] + row[w - size];
            }
        }
    }

    public static int Length(Part[] partition)
    {
        var length = 0;
        foreach (var part in partition) length += part.Count;
        return length;
    }

    public double Count(int weight) => counts[weight][weight];

    /// <summary>The number of parts in all the partitions of a weight together.</summary>
    public double TotalLength(int weight) => parts[weight];

    /// <summary>The partition with this number, its largest part first.</summary>
    public Part[] At(int weight, long index)
    {
        // Distinct parts add up to at least a triangular number.
        Span<Part> partition = stackalloc Part[(int)Math.Sqrt(2 * weight)];
        var length = 0;
        for (var size = weight; weight > 0; size = Math.Min(size - 1, weight))
        {
            var count = 0;
            for (; weight >= size && index >= counts[size - 1][weight]; weight -= size, count++) index -= (long)counts[size - 1][weight];
            if (count > 0) partition[length++] = new(size, count);
        }

        return partition[..length].ToArray();
    }

    /// <summary>The partitions of a weight as papers list them: the single part first, all ones last.</summary>
    public IEnumerable<(long Index, Part[] Parts)> Of(int weight)
    {
        for (var index = (long)Math.Min(Count(weight), 1e18) - 1; index >= 0; index--) yield return (index, At(weight, index));
    }

    /// <summary>Fills a list with every way to deal the parts into a left and a right partition, neither empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Splits(Part[] partition, List<Split> splits)
    {
        // A number is a sum over the parts, taken from the smallest: each adds the count of partitions that lack so large a part.
        splits.Clear();
        splits.Add(default);
        var weight = 0;
        for (var p = partition.Length - 1; p >= 0; p--)
        {
            var (size, count) = partition[p];
            var smaller = counts[size - 1];
            for (int s = 0, earlier = splits.Count; s < earlier; s++)
            {
                var (leftWeight, left, right) = splits[s];
                var rightWeight = weight - leftWeight;
                for (var i = 0; i < count; i++) right += (int)smaller[rightWeight += size];
                splits[s] = new(leftWeight, left, right);
                for (var i = 0; i < count; i++, rightWeight -= size)
                    splits.Add(new(leftWeight += size, left += (int)smaller[leftWeight], right -= (int)smaller[rightWeight]));
            }

            weight += size * count;
        }

        // The last has every part on the left, and the first has none.
        splits.RemoveAt(splits.Count - 1);
        if (splits.Count > 0) splits.RemoveAt(0);
    }
}

/// <summary>Two partitions by their numbers. The right one has the weight that the left leaves.</summary>
internal readonly record struct Split(int LeftWeight, int Left, int Right);
