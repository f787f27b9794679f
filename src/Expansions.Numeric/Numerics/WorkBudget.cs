namespace Expansions.Numeric;

/// <summary>
/// The work that one answer may still take, in complex exponentials. It is counted and not timed, so that a result does not depend
/// on the machine. Not thread-safe.
/// </summary>
internal sealed class WorkBudget(double amount, CancellationToken cancellation)
{
    private WorkBudget? parent;

    public double Remaining { get; private set; } = amount;

    /// <summary>Takes this much if it is there, and says whether it was.</summary>
    public bool Spend(double work)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!(work <= Remaining) || parent?.Spend(work) == false) return false;
        Remaining -= work;
        return true;
    }

    /// <summary>A fresh budget, which the same token cancels.</summary>
    public WorkBudget Renew(double work) => new(work, cancellation);

    /// <summary>A budget for one attempt, which draws on this one and so leaves the rest of it for other attempts.</summary>
    public WorkBudget Allow(double work) => new(Math.Min(work, Remaining), cancellation) { parent = this };
}
