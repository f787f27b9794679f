using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The probability that the standardized loss lies in [lower, upper). A null end is infinite.</summary>
internal sealed class IntervalCriterion : Criterion
{
    /// <summary>How many powers further than the law the ends are expanded, which is the narrowest width n^(−k) that loses nothing.</summary>
    private const int NarrowestWidth = 2;

    private readonly Formula? lower, upper;

    public IntervalCriterion(Formula? lower, Formula? upper)
    {
        (this.lower, this.upper) = (lower, upper);
        if (lower is null && upper is null)
            throw new InputException("the interval is the whole line, whose probability is 1; give it a finite end");
        if (lower is not null && upper is not null && Parameters.Known(upper - lower) is { Sign: <= 0 }) throw Empty();
    }

    internal override IEnumerable<string> Symbols => (lower?.Symbols ?? []).Union(upper?.Symbols ?? []).Where(name => name != Family.Size);

    internal override bool PrefersHigher => true;

    internal override (PuiseuxSeries<T> Series, Rational Lead) Expand<T>(FamilyExpansion<T> family)
    {
        PuiseuxSeries<T>? End(Formula? end) => end is null ? null
            : family.Algebra.Expand(end, family.Precision + NarrowestWidth) is { Valuation.Sign: >= 0 } series ? series
            : throw NoSeries.Refusal(
                $"the end {Parameters.Brief(end)} of the interval grows with n, so its probability is a large deviation, with no series in powers; " +
                "give ends that have limits, or ask for the exact value at a size");
        var (from, to) = (End(lower), End(upper));
        if (from is not null && to is not null && (to - from).Terms is [var width, ..] && SeriesAlgebra<T>.Sign(width.Coefficient) < 0)
            throw Empty();
        return (family.Probability(from, to), 0);
    }

    internal override Estimate Exact(Model model, Rational size, CancellationToken cancellation)
    {
        var (loss, deviation) = Centre(model, cancellation);
        double? from = lower?.Substitute(Family.Size, size).ToDouble(), to = upper?.Substitute(Family.Size, size).ToDouble();
        if (from >= to) throw Empty();

        // The smaller tail cancels less. On a lattice, a point just below an end leaves an atom there on the right side of it.
        var inUpperTail = from > 0 || to is null;
        var nudge = 1e-9 * (loss.Lattice?.Span.ToDouble() ?? 0);
        Estimate Tail(double? end) => end is { } z
            ? loss.Evaluate(inUpperTail ? Quantity.Sf : Quantity.Cdf, z * deviation - nudge, Method.Exact, cancellation)
            : new(0, 0, "exact");
        var (whole, part) = inUpperTail ? (Tail(from), Tail(to)) : (Tail(to), Tail(from));
        return new(whole.Value - part.Value, whole.Error + part.Error + 1e-15 * whole.Value, "exact")
        {
            Warnings = [.. whole.Warnings.Union(part.Warnings)],
        };
    }

    private InputException Empty() =>
        new($"the interval from {Parameters.Brief(lower!)} to {Parameters.Brief(upper!)} is empty; put the lower end first");
}
