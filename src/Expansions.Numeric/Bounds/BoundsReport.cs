using System.Globalization;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The cumulant method's inequalities for one model. Z is the model less its mean, over its standard deviation. Immutable.</summary>
public sealed class BoundsReport
{
    private const double FarthestPoint = 1e6;

    internal BoundsReport(Model model, double[] points, BoundOptions options, CancellationToken cancellation)
    {
        if (options.Order is < 3 or > DiscountedSumTheorems.DerivedCoefficients)
            throw new InputException($"the order of the bounds must be from 3 to {DiscountedSumTheorems.DerivedCoefficients}");
        if (points.Any(x => !(Math.Abs(x) <= FarthestPoint)))
            throw new InputException($"a point is counted in standard deviations from the mean, and must be within {FarthestPoint:F0} of it");

        List<string> warnings = [];
        var theorems = TheoremsFor(model.RequireNumbers(), options, warnings, cancellation);
        var discounted = theorems as DiscountedSumTheorems;
        var truth = new TrueTails(model, discounted is null ? options.Order : DiscountedSumTheorems.DerivedCoefficients, warnings, cancellation);
        (Mean, StandardDeviation, Size, Constants) = (truth.Mean, truth.Deviation, theorems.Size, theorems.Constants);
        (Delta, Zone, DeltaGamma, RatioZone) = (theorems.Delta, theorems.Zone, discounted?.DeltaGamma, discounted?.RatioZone);
        Bounds = [.. theorems.Overall(truth, options.Order)];
        Points = [.. points.Select(x => BoundsAt(x, theorems, truth))];

        warnings.AddRange(Constants.Where(c => c.CheckedThrough is not null && c.Name.StartsWith('K')).Select(c =>
            $"{c.Name} was checked only through order {c.CheckedThrough}, so the bounds that rest on it are not guaranteed"));
        warnings.AddRange(Bounds.Select(bound => Violation(bound, null)).Concat(Points.SelectMany(p => p.Bounds.Select(b => Violation(b, p.At)))).OfType<string>());
        Warnings = [.. warnings.Distinct()];
    }

    /// <summary>The model's mean.</summary>
    public double Mean { get; }

    /// <summary>The model's standard deviation.</summary>
    public double StandardDeviation { get; }

    /// <summary>The expected number of claims; in unit time, for a discounted sum.</summary>
    public double Size { get; }

    /// <summary>The constants of the conditions on the claims and the count.</summary>
    public IReadOnlyList<ConditionConstant> Constants { get; }

    /// <summary>Whether every constant is proved for all orders.</summary>
    public bool IsGuaranteed => Constants.All(constant => constant.CheckedThrough is null);

    /// <summary>Δ_t of a random sum, or Δ_* of a discounted one, as its paper defines it.</summary>
    public double Delta { get; }

    /// <summary>Δ_γ of a discounted sum, as its paper defines it; null for a random sum.</summary>
    public double? DeltaGamma { get; }

    /// <summary>Tails are asymptotically normal at points that are small beside this, in standard deviations.</summary>
    public double Zone { get; }

    /// <summary>The large-deviation ratio of a discounted sum is bounded within this many standard deviations; null for a random sum.</summary>
    public double? RatioZone { get; }

    /// <summary>The bounds that concern no point.</summary>
    public IReadOnlyList<Bound> Bounds { get; }

    /// <summary>The bounds at each point, in the order asked.</summary>
    public IReadOnlyList<PointBounds> Points { get; }

    /// <summary>Unproved constants, violated bounds, and doubts about the exact values.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A change of scale and origin leaves Z as it is, but for a sign, which the theorems treat alike.</summary>
    private static Theorems TheoremsFor(Model model, BoundOptions options, List<string> warnings, CancellationToken cancellation)
    {
        var (count, summand) = (model is AffineModel affine ? model = affine.Inner : model) switch
        {
            CompoundModel or DiscountedModel => (model.Parts[0], model.Parts[1]),
            RepeatedModel sum => (Model.Constant(sum.Size), sum.Summand),
            _ => throw new InputException(
                $"the theorems do not cover {Parameters.Brief(model)}; give compound(N, X), sum(n, X) or discounted(N, X, ...)" +
                (model is IndependentSumModel ? ". Poisson lines add to compound(poisson(a + b), mixture(a/(a + b): X, b/(a + b): Y))" : "")),
        };
        var claims = new ClaimCondition(summand, cancellation);
        var size = count.NumericCumulants(1, cancellation)[1].ToDouble();
        if (size <= 0) throw Model.NoVariance();
        return model is DiscountedModel discounted
            ? new DiscountedSumTheorems(discounted, claims, options, cancellation) { Size = size }
            : new RandomSumTheorems(count, claims, options, warnings, cancellation) { Size = size };
    }

    private static PointBounds BoundsAt(double x, Theorems theorems, TrueTails truth)
    {
        var tail = truth.Tail(x);
        Bound[] elementary = [.. new[] { truth.Chernoff(x, tail), TrueTails.Cantelli(x, tail) }.OfType<Bound>()];
        var sharpest = elementary.MinBy(bound => bound.LogUpper)!;

        // Both the tail and the normal one lie between 0 and a bound on them, and so does their distance.
        var normal = TrueTails.LogNormalTail(x);
        bool IsBeaten(Bound bound) => bound.Status == BoundStatus.Informative && bound.Name switch
        {
            "exponential" => sharpest.LogUpper < bound.LogUpper,
            "berry_esseen" => Math.Max(normal, sharpest.LogUpper!.Value) < bound.LogUpper,
            _ => false,
        };
        var published = theorems.At(x, tail, truth).Select(bound => IsBeaten(bound) ? bound with { BeatenBy = sharpest.Name } : bound);
        return new(x, truth.Mean + (x * truth.Deviation), tail, [.. published, .. elementary]);
    }

    private static string? Violation(Bound bound, double? at) => bound.Status != BoundStatus.Violated ? null : string.Create(
        CultureInfo.InvariantCulture,
        $"the {bound.Name} bound{(bound.Order is null ? "" : $" of order {bound.Order}")}, as transcribed, is violated" +
        $"{(at is null ? "" : " at " + at.Value.ToString(CultureInfo.InvariantCulture))}: {bound.Subject} is {bound.Exact:G6}, " +
        $"{(bound.Exact > bound.Upper ? "above" : "below")} {(bound.Exact > bound.Upper ? bound.Upper : bound.Lower):G6}; do not rely on it here");
}
