using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>Expands two criteria until they determine their deficiency through an order, and tells its case.</summary>
internal sealed class DeficiencySolver<T>(SeriesAlgebra<T> algebra, SeriesRequest request)
    where T : IElementary<T>
{
    /// <summary>How many powers of n past the order a criterion is searched for a term that varies.</summary>
    private const int Reach = 8;

    /// <param name="reference">The reference's criterion, to a precision.</param>
    /// <param name="candidate">The candidate's.</param>
    /// <param name="prefersHigher">Whether a higher criterion is the better one.</param>
    public Deficiency Solve(Func<Rational, PuiseuxSeries<T>> reference, Func<Rational, PuiseuxSeries<T>> candidate, bool prefersHigher)
    {
        // The limit is the term of order 2, whatever order is shown.
        var wanted = (request with { Depth = Math.Max(2, request.Depth) }).Precision;

        // Where more precision gains nothing, the known cumulants have ended.
        Rational? lastSearched = null, lastMissing = null;
        for (var precision = wanted; ;)
        {
            PuiseuxSeries<T> left = reference(precision), right = candidate(precision);
            PuiseuxSeries<T> varying = HodgesLehmann.Varying(left), candidateVarying = HodgesLehmann.Varying(right);
            if (varying.Terms.Count == 0 || candidateVarying.Terms.Count == 0)
            {
                var (role, searched) = varying.Terms.Count == 0 ? ("reference", left.Precision) : ("candidate", right.Precision);
                if (searched == lastSearched || precision >= wanted + Reach) throw Constant(role);
                lastSearched = searched;
                precision += precision < wanted + 2 ? 1 : 3;
                continue;
            }

            RequireMatch(HodgesLehmann.Limit(left), HodgesLehmann.Limit(right), varying.Terms[0], candidateVarying.Terms[0]);
            var growth = varying.Valuation / candidateVarying.Valuation;
            var missing = new[]
            {
                wanted - 1 + growth - (varying.Precision - varying.Valuation),
                (wanted - 1) / growth + 1 - (candidateVarying.Precision - candidateVarying.Valuation),
            }.Max();
            if (missing.Sign > 0 && !(missing >= lastMissing) && precision < wanted + Reach)
            {
                (lastMissing, precision) = (missing, precision + (lastMissing is null || missing > 1 ? missing : 1));
                continue;
            }

            var size = HodgesLehmann.MatchingSize(varying, candidateVarying, wanted - 1, algebra.Spend);
            var falls = SeriesAlgebra<T>.Sign(varying.Terms[0].Coefficient) * varying.Valuation.Sign > 0;
            return Classify(size, prefersHigher && falls);
        }
    }

    private static string Text(T value) => Parameters.Brief(value is Rounded number ? number.Value.ToString(8) : value);

    private Deficiency Classify(PuiseuxSeries<T> size, bool laterIsBetter)
    {
        var difference = size - PuiseuxSeries<T>.Term(T.One, -1);
        var series = SizeSeries.Of(difference, -1, request, algebra);
        var leading = difference.Terms is [var (power, coefficient), ..]
            ? new SizeTerm(2 * (power + 1), -power, SeriesAlgebra<T>.ToFormula(coefficient))
            : null;
        var kind = leading?.Power.Sign > 0 ? DeficiencyCase.Infinite
            : difference.Precision.Sign <= 0 ? DeficiencyCase.Unknown
            : leading?.Power.Sign == 0 ? DeficiencyCase.Finite
            : DeficiencyCase.Zero;
        var limit = kind is DeficiencyCase.Finite or DeficiencyCase.Zero ? SeriesAlgebra<T>.ToFormula(difference[0]) : null;
        var efficiency = size.Valuation < -1 ? Formula.Zero : size.Valuation > -1 ? null : SeriesAlgebra<T>.ToFormula(T.One / size[-1]);
        return new(series, kind, limit, efficiency) { Leading = leading, LaterIsBetter = laterIsBetter };
    }

    /// <summary>Refuses criteria that do not come to one limit from one side.</summary>
    private void RequireMatch(T limit, T candidateLimit, (Rational Power, T Coefficient) lead, (Rational Power, T Coefficient) candidateLead)
    {
        const string NoSize = "so no large size of the candidate matches the reference; compare them at one size, or rank them by a target";
        if (lead.Power.Sign != candidateLead.Power.Sign)
            throw new NoAnswerException($"one criterion grows without bound and the other has a limit, {NoSize}");
        if (!(limit - candidateLimit).IsZero)
        {
            throw new NoAnswerException(
                $"the reference's criterion tends to {Text(limit)} and the candidate's to {Text(candidateLimit)}, {NoSize}");
        }

        var ratio = candidateLead.Coefficient / lead.Coefficient;
        if (SeriesAlgebra<T>.Sign(ratio) < 0)
        {
            var (rising, falling) = SeriesAlgebra<T>.Sign(lead.Coefficient) * lead.Power.Sign < 0
                ? ("reference", "candidate")
                : ("candidate", "reference");
            throw new NoAnswerException($"the {rising}'s criterion rises with the size and the {falling}'s falls, {NoSize}");
        }

        if (SeriesAlgebra<T>.Sign(ratio) is null)
        {
            algebra.Warnings.Add(
                $"this holds where {Text(ratio)} is positive; elsewhere the criteria move in opposite ways, and no size matches");
        }
    }

    private ExpansionsException Constant(string role) => algebra.Shortage is { } shortage
        ? NoSeries.Refusal(shortage)
        : new NoAnswerException(
            $"the {role}'s criterion does not change with the size, to any order tried " +
            "(a normal law's probability of a fixed interval never does), " +
            "so it singles out no size; take another criterion, such as the Value-at-Risk");
}
