namespace Expansions.Benchmarks;

/// <summary>A file of cases. The runner finds every class that implements this.</summary>
internal interface ISubject
{
    IEnumerable<Case> Cases { get; }
}

/// <summary>The time of one unit of work.</summary>
/// <param name="Seconds">The time.</param>
/// <param name="PeakBytes">The peak memory of the process that did it, where that was measured.</param>
/// <param name="Note">What else the table should show, such as the value found.</param>
internal sealed record Timing(double Seconds, long? PeakBytes = null, string? Note = null);

/// <summary>One row of the comparison: our work, a peer's on the same problem if there is one, and what is to be met.</summary>
internal sealed record Case(string Name, Func<Timing> Ours)
{
    public string? Peer { get; init; }

    public Func<Timing>? Theirs { get; init; }

    /// <summary>The least that their time over ours may be.</summary>
    public double? LeastRatio { get; init; }

    public double? MostSeconds { get; init; }

    public long? MostBytes { get; init; }

    public bool NoMoreMemoryThanPeer { get; init; }

    /// <summary>How often the two sides take turns. The best time of each counts, since noise only ever adds.</summary>
    public int Rounds { get; init; } = 3;

    /// <summary>Whether our side runs in a process of its own, which is how its peak memory is known.</summary>
    public bool Isolated { get; init; }
}
