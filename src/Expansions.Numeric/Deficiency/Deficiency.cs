using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>What becomes of m − n as the size grows.</summary>
public enum DeficiencyCase
{
    /// <summary>It tends to a limit that is not zero.</summary>
    Finite,

    /// <summary>It tends to zero.</summary>
    Zero,

    /// <summary>It grows without bound, unless free symbols take values that make its growing terms vanish.</summary>
    Infinite,

    /// <summary>The known cumulants end before they decide it.</summary>
    Unknown,
}

/// <summary>
/// The deficiency of Hodges and Lehmann: m − n, where m is the size at which a candidate reaches the quality that a reference has
/// at size n. Where it is positive, the candidate needs more. Immutable.
/// </summary>
public sealed class Deficiency
{
    /// <summary>The detail of an exact deficiency that names the better family.</summary>
    internal const string Better = "better";

    /// <summary>The order to which a first term is sought when those of the default order all vanish.</summary>
    private const int SearchOrder = 8;

    internal Deficiency(SizeSeries series, DeficiencyCase kind, Formula? limit, Formula? efficiency) =>
        (Series, Case, Limit, Efficiency) = (series, kind, limit, efficiency);

    /// <summary>m − n = Σ t_j·n^(1 − j/2).</summary>
    public SizeSeries Series { get; }

    /// <summary>Whether the limit is finite, zero or infinite.</summary>
    public DeficiencyCase Case { get; }

    /// <summary>The asymptotic deficiency, the limit of m − n; null when it is infinite or not known.</summary>
    public Formula? Limit { get; }

    /// <summary>The asymptotic relative efficiency, the limit of n/m; null when it is infinite.</summary>
    public Formula? Efficiency { get; }

    /// <summary>The largest term that is not zero, among those derived.</summary>
    internal SizeTerm? Leading { get; init; }

    /// <summary>Whether it grows like √n because the skewnesses differ at that order.</summary>
    internal bool SkewnessesDiffer { get; private set; }

    /// <summary>
    /// Whether a higher criterion is better and it falls with the size, so that the family that matches later is the better.
    /// </summary>
    internal bool LaterIsBetter { get; init; }

    /// <summary>The deficiency of one family with respect to another.</summary>
    /// <param name="reference">The family at size n.</param>
    /// <param name="candidate">The family at size m.</param>
    /// <param name="criterion">What must agree, usually <see cref="Criterion.ValueAtRisk"/> or <see cref="Criterion.Interval"/>.</param>
    /// <param name="order">The last order, up to 60. By default 4 for numbers and 2 for formulas, or less where the cumulants end.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <exception cref="InputException">A family has no series or too few cumulants for the order, or α is 1/2.</exception>
    /// <exception cref="NoAnswerException">No large size of the candidate matches the reference.</exception>
    public static Deficiency Of(
        Family reference, Family candidate, Criterion criterion, int? order = null, CancellationToken cancellation = default)
    {
        Admit(reference, candidate, criterion);
        var hasSymbols = reference.Symbols.Concat(candidate.Symbols).Concat(criterion.Symbols).Any();
        return WithFirstTerm(order, hasSymbols, request => hasSymbols
            ? Derive(SeriesRequest.Formulas(cancellation), request)
            : Derive(SeriesRequest.Numbers(cancellation), request));

        Deficiency Derive<T>(SeriesAlgebra<T> algebra, SeriesRequest request)
            where T : IElementary<T>
        {
            algebra.Warnings.AddRange(reference.Warnings.Concat(candidate.Warnings));
            Func<Rational, PuiseuxSeries<T>> SeriesOf(Family family) =>
                precision => criterion.Expand(new FamilyExpander<T>(algebra).Expand(family, precision)).Series;
            T Skewness(Family family) => new FamilyExpander<T>(algebra).Expand(family, 1).Weights[3][new Rational(1, 2)];
            var found = new DeficiencySolver<T>(algebra, request).Solve(SeriesOf(reference), SeriesOf(candidate), criterion.PrefersHigher);
            found.SkewnessesDiffer = criterion is QuantileCriterion && found.Leading?.Order == 1
                && !(Skewness(reference) - Skewness(candidate)).IsZero;
            return found;
        }
    }

    /// <summary>The deficiency for two criteria of quality that are given as formulas in <c>n</c>, such as <c>a/n + b/n^2</c>.</summary>
    /// <param name="reference">The quality at size n.</param>
    /// <param name="candidate">The candidate's quality, also written in <c>n</c>.</param>
    /// <param name="order">The last order, up to 60. By default 4 for numbers and 2 for formulas.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <exception cref="InputException">A formula has no series in powers of <c>n</c>.</exception>
    /// <exception cref="NoAnswerException">No large size of the candidate matches the reference.</exception>
    public static Deficiency Of(Formula reference, Formula candidate, int? order = null, CancellationToken cancellation = default)
    {
        Admit(reference, candidate);
        return WithFirstTerm(order, reference.Symbols.Union(candidate.Symbols).Count() > 1, request =>
        {
            var algebra = SeriesRequest.Formulas(cancellation);
            return new DeficiencySolver<Formula>(algebra, request)
                .Solve(p => algebra.Expand(reference, p), p => algebra.Expand(candidate, p), false);
        });
    }

    /// <summary>
    /// m − n at one size, from the defining equation and the exact method. Real sizes are taken as they are where the families allow
    /// it. Otherwise the criterion is linear between whole sizes, and the detail <c>interpolated</c> is true. The detail <c>better</c>
    /// is "reference", "candidate" or "neither".
    /// </summary>
    /// <exception cref="InputException">There are free symbols, only cumulants are known, or α is 1/2.</exception>
    /// <exception cref="NoAnswerException">No size of the candidate matches the reference.</exception>
    public static Estimate Exact(
        Family reference, Family candidate, Criterion criterion, double size, CancellationToken cancellation = default)
    {
        Admit(reference, candidate, criterion);
        Family.RequireSize(size);
        var curve = new ExactCurve(candidate, criterion, cancellation);
        var found = Match(new ExactCurve(reference, criterion, cancellation).At(size), curve.At, size, criterion.PrefersHigher);
        List<string> doubts = [.. reference.Warnings.Union(candidate.Warnings)];

        // A criterion that saws has no slope from which to tell the error.
        return found with { Error = candidate.IsDiscrete ? null : found.Error, Warnings = [.. found.Warnings.Union(doubts)] };
    }

    /// <summary>m − n at one size, for two criteria that are formulas in <c>n</c> alone.</summary>
    /// <exception cref="InputException">There are other free symbols.</exception>
    /// <exception cref="NoAnswerException">No size of the candidate matches the reference.</exception>
    public static Estimate Exact(Formula reference, Formula candidate, double size)
    {
        Admit(reference, candidate);
        Family.RequireSize(size);
        static BigFloat At(Formula criterion, double size) => criterion.Evaluate<BigFloat>(
            name => name == Family.Size ? size : throw new InputException($"an exact value needs numbers, and {name} has none; give it one"));
        var target = At(reference, size);

        // A relative gap, since the criteria may lie outside the range of doubles.
        double Gap(BigFloat value) => (value - target).IsZero ? 0 : ((value - target) / (BigFloat.Abs(value) + BigFloat.Abs(target))).ToDouble();
        return Match(new(0, 0, "exact"), m => new(Gap(At(candidate, m)), 0, "exact"), size, prefersHigher: false);
    }

    /// <summary>The better family, given the sign of the candidate's advantage.</summary>
    internal static string Winner(int advantage) => advantage > 0 ? "candidate" : advantage < 0 ? "reference" : "neither";

    private static Estimate Match(Estimate target, Func<double, Estimate> candidate, double size, bool prefersHigher)
    {
        var found = SizeSearch.Near(Gap, size) ?? throw new NoAnswerException(FormattableString.Invariant(
            $"no size of the candidate within a factor 100,000 of {size} matches the reference there; take another size or criterion"));
        var difference = found.Value - size;
        List<string> warnings = [.. found.Warnings];
        if (found.Error > Math.Abs(difference) / 10 && difference != 0)
            warnings.Add("the exact deficiency is not much larger than its error; at large sizes, use the series");
        var advantage = !(Math.Abs(difference) > (found.Error ?? 0)) ? 0 : prefersHigher ? Gap(size).Value : -difference;
        var details = new Dictionary<string, object>(found.Details) { [Better] = Winner(Math.Sign(advantage)) };
        return new(difference, found.Error, "exact") { Warnings = warnings, Details = details };

        Estimate Gap(double m)
        {
            var value = candidate(m);
            return new(value.Value - target.Value, value.Error + target.Error, "exact")
            {
                Warnings = [.. value.Warnings.Union(target.Warnings)],
                Details = ExactCurve.IsInterpolated(target) ? target.Details : value.Details,
            };
        }
    }

    /// <summary>
    /// Derives to the order asked for. Without one, it goes on to the first term that is not zero, where there is one in reach.
    /// </summary>
    private static Deficiency WithFirstTerm(int? order, bool hasSymbols, Func<SeriesRequest, Deficiency> derive)
    {
        var first = derive(SeriesRequest.For(order, hasSymbols));
        if (order is not null) return first;
        var found = first;
        for (var last = first.Series.Order + 2; found.Series.Order == last - 2 && last <= SearchOrder; last += 2)
        {
            if (found.Leading?.Order <= found.Series.Order) break;
            found = derive(SeriesRequest.For(last, hasSymbols) with { IsFixed = false });
        }

        return found;
    }

    private static void Admit(Family reference, Family candidate, Criterion criterion)
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentNullException.ThrowIfNull(candidate);
        ArgumentNullException.ThrowIfNull(criterion);
        criterion.AdmitComparison();
        criterion.Admit(reference);
        criterion.Admit(candidate);
    }

    private static void Admit(Formula reference, Formula candidate)
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentNullException.ThrowIfNull(candidate);
        if (new[] { reference, candidate }.FirstOrDefault(criterion => !criterion.Symbols.Contains(Family.Size)) is { } constant)
            throw new InputException($"the criterion {Parameters.Brief(constant)} has no size; write it in n, as in 1/n + 2/n^2");
    }
}
