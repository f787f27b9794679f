using System.Runtime.ExceptionServices;

namespace Expansions.Symbolic;

/// <summary>Spreads independent pieces of a derivation over the processor's cores.</summary>
internal static class Cores
{
    /// <summary>
    /// Whether threads repay their start at this order. Only exact polynomials qualify: another ring may not be thread-safe.
    /// </summary>
    public static bool Pays<T>(int order) => typeof(T) == typeof(RationalPolynomial) && order > 16;

    /// <summary>item(0) through item(count − 1). A failure of one is thrown as it is, not wrapped.</summary>
    public static T[] Map<T>(int count, bool parallel, Func<int, T> item)
    {
        var results = new T[count];
        For(count, parallel, i => results[i] = item(i));
        return results;
    }

    public static void For(int count, bool parallel, Action<int> item)
    {
        if (parallel && count > 1) Spread(count, item);
        else for (var i = 0; i < count; i++) item(i);
    }

    /// <summary>
    /// Maps a long sequence in order, holding only a batch of it. One worker reads the next batch while the others map this one.
    /// </summary>
    public static IEnumerable<TResult> Stream<T, TResult>(IEnumerable<T> items, Func<T, TResult> map)
    {
        using var batches = items.Chunk(8 * Environment.ProcessorCount).GetEnumerator();
        for (var more = batches.MoveNext(); more;)
        {
            var batch = batches.Current;
            var results = new TResult[batch.Length];
            For(batch.Length + 1, batch.Length > 4, i =>
            {
                if (i == 0) more = batches.MoveNext();
                else results[i - 1] = map(batch[i - 1]);
            });
            foreach (var result in results) yield return result;
        }
    }

    private static void Spread(int count, Action<int> item)
    {
        // Pieces differ widely in cost, so each worker takes the next one only when it is free.
        var next = -1;
        try
        {
            Parallel.For(0, Math.Min(count, Environment.ProcessorCount), (_, loop) =>
            {
                for (int i; !loop.IsExceptional && (i = Interlocked.Increment(ref next)) < count;) item(i);
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
