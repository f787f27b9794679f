using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The (1 − α)-quantile: standardized or in money, of the total or of the average.</summary>
internal sealed class QuantileCriterion : Criterion
{
    private const string NormalQuantile = "u";
    private readonly bool averaged;

    public QuantileCriterion(Formula? alpha, bool inMoney, bool averaged)
    {
        (Alpha, InMoney, this.averaged) = (alpha, inMoney, averaged);
        if (alpha is null) return;
        if (alpha.Symbols.Contains(Family.Size)) throw new InputException("alpha depends on the size n; give a fixed level, such as 0.01");
        if (Parameters.Known(alpha) is { } level && (level.Sign <= 0 || level >= 1))
        {
            throw new InputException(
                $"alpha is {Parameters.Brief(Parameters.Text(alpha))}; it must lie strictly between 0 and 1, as 0.01 does for a 99% level");
        }
    }

    public Formula? Alpha { get; }

    public bool InMoney { get; }

    internal override IEnumerable<string> Symbols => Alpha?.Symbols ?? [NormalQuantile];

    /// <summary>The power of 1/n that turns the total into the average.</summary>
    private Rational Averaging => !averaged ? 0 : InMoney ? 1 : new Rational(1, 2);

    internal override void Admit(Family family)
    {
        if (Alpha is null && family.Symbols.Contains(NormalQuantile))
        {
            throw new InputException(
                "the family has the symbol u, which stands for the normal quantile when alpha is not given; rename it, or give alpha");
        }

        if (InMoney && averaged && !family.IsTotal)
        {
            throw new InputException(
                $"{Parameters.Brief(family)} is already scaled by its size, so it has no average loss in money; " +
                "give the total, such as sum(n, X), or compare standardized losses");
        }
    }

    internal override void AdmitComparison()
    {
        if (Alpha?.AsRational != new Rational(1, 2)) return;
        throw new InputException(
            "the deficiency is undefined at alpha = 1/2: the normal quantile u is 0 there, so the Value-at-Risk of the average has no " +
            "leading term u/sqrt(n) that a larger size could trade against the others, and every term of the series divides by u; " +
            "take another alpha");
    }

    internal override (PuiseuxSeries<T> Series, Rational Lead) Expand<T>(FamilyExpansion<T> family)
    {
        // A tiny α keeps its digits as −Φ⁻¹(α).
        var u = Alpha is null ? Formula.Symbol(NormalQuantile)
            : Parameters.Known(Alpha)?.ToDouble() < 1e-15 ? -Formula.NormalQuantile(Alpha)
            : Formula.NormalQuantile(1 - Alpha);
        var quantile = family.Quantile(family.Algebra.Constant(u));
        return InMoney
            ? ((family.Mean + family.Deviation * quantile).Shift(Averaging), family.Deviation.Valuation + Averaging)
            : (quantile.Shift(Averaging), Averaging);
    }

    internal override Estimate Exact(Model model, Rational size, CancellationToken cancellation)
    {
        var (loss, scale) = Measured(model, size, cancellation);
        var quantile = Of(loss, cancellation);
        return new(quantile.Value / scale, quantile.Error / scale, "exact") { Warnings = quantile.Warnings };
    }

    /// <summary>The loss whose quantile, over the scale, is the criterion.</summary>
    internal (Model Loss, double Scale) Measured(Model model, Rational size, CancellationToken cancellation)
    {
        var (loss, scale) = InMoney ? (model, 1) : Centre(model, cancellation);
        return (loss, scale * Math.Pow(size.ToDouble(), Averaging.ToDouble()));
    }

    /// <summary>The (1 − α)-quantile of a loss.</summary>
    internal Estimate Of(Model loss, CancellationToken cancellation)
    {
        // 1 − α would round a tiny α, so that one is the lower tail of −S.
        var isTiny = Alpha!.ToDouble() < 1e-6;
        var quantile = (isTiny ? -loss : loss).Quantile((isTiny ? Alpha : 1 - Alpha).ToDouble(), Method.Exact, cancellation);
        var rounding = Math.Abs(quantile.Value) * (1e-15 + (isTiny ? 0 : 1e-17 / Alpha.ToDouble()));
        return new(isTiny ? -quantile.Value : quantile.Value, quantile.Error + rounding, "exact") { Warnings = quantile.Warnings };
    }
}
