namespace Expansions.Symbolic;

/// <summary>
/// A limit on all the products of formulas that this thread makes until it is disposed. Operators take no arguments through which
/// one could be passed, and many products that are each within <see cref="Limits.ProductWork"/> can still take hours.
/// </summary>
internal sealed class Effort : IDisposable
{
    [ThreadStatic]
    private static Effort? current;

    private readonly Effort? outer;
    private readonly string what;
    private readonly CancellationToken cancellation;
    private double remaining = Limits.TotalWork;

    /// <param name="what">What is being derived, for the refusal.</param>
    /// <param name="cancellation">Checked at each product.</param>
    public Effort(string what, CancellationToken cancellation) =>
        (this.what, this.cancellation, outer, current) = (what, cancellation, current, this);

    /// <exception cref="InputException">The limit is passed.</exception>
    public static void Spend(double steps)
    {
        if (current is not { } effort) return;
        effort.cancellation.ThrowIfCancellationRequested();
        if ((effort.remaining -= steps) < 0)
            throw new InputException(
                $"{effort.what} pass the limit of {Limits.TotalWork} steps of algebra; ask for a lower order, or give some symbols numbers");
    }

    public void Dispose() => current = outer;
}
