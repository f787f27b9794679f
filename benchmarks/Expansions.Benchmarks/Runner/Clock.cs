using System.Diagnostics;

namespace Expansions.Benchmarks;

/// <summary>Times our side as the peers time theirs.</summary>
internal static class Clock
{
    /// <summary>One run, for work that takes seconds.</summary>
    public static Timing Once(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return new(Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>The best mean of seven trials of about 30 ms, after the JIT has settled, divided by the units of work in one call.</summary>
    public static Timing Best(Action work, int units = 1)
    {
        work();
        var (start, calls) = (Stopwatch.GetTimestamp(), 0);
        for (; Stopwatch.GetElapsedTime(start).TotalSeconds < 0.6; calls++) work();
        var repeats = Math.Max(1, calls / 20);
        var least = Enumerable.Range(0, 7).Min(_ => Once(() =>
        {
            for (var i = 0; i < repeats; i++) work();
        }).Seconds);
        return new(least / repeats / units);
    }
}
