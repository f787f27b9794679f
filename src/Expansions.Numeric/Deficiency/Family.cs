using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>A model with the size <c>n</c> as a free symbol: a portfolio of n contracts, or the claims up to time n. Immutable.</summary>
public sealed class Family
{
    internal const string Size = "n";

    /// <summary>The family that a model in <c>n</c> describes.</summary>
    /// <exception cref="InputException">The model does not depend on <c>n</c>.</exception>
    public Family(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model = model.Symbols.Contains(Size) ? model : throw new InputException(
            $"{Parameters.Brief(model)} has no size; write it with the free symbol n, as in sum(n, X) or compound(poisson(5*n), X)");
    }

    internal Model Model { get; }

    /// <summary>E N^(−1/2), E N^(−1), … where they stand in for the count. <see cref="Model"/> is then the plain sum.</summary>
    internal IReadOnlyList<Formula>? GivenMoments { get; private init; }

    /// <summary>The free symbols other than the size.</summary>
    internal IEnumerable<string> Symbols =>
        Model.Symbols.Union(GivenMoments?.SelectMany(moment => moment.Symbols) ?? []).Where(name => name != Size);

    /// <summary>The model without an outer factor and shift.</summary>
    internal Model Core => Model is AffineModel affine ? affine.Inner : Model;

    /// <summary>The count of a scaled sum.</summary>
    internal Model? Count => (Core as ScaledSumModel)?.Count;

    /// <summary>
    /// The summand and the shift, where the family is (X₁ + … + X_N)/√N + shift with a centred X that does not depend on n.
    /// </summary>
    internal (Model Summand, Formula Shift)? ScaledSum
    {
        get
        {
            if (GivenMoments is not null) return (((RepeatedModel)Model).Summand, 0);
            if (Core is not ScaledSumModel sum) return null;
            var (summand, shift) = Model is AffineModel affine ? (affine.Factor * sum.Summand, affine.Shift) : (sum.Summand, 0);
            return !summand.Symbols.Contains(Size) && summand.KnownOrder >= 2 && summand.Cumulants(1)[1].IsZero ? (summand, shift) : null;
        }
    }

    /// <summary>Whether the model is a total loss, and not one that is already divided by its size or the root of it.</summary>
    internal bool IsTotal =>
        GivenMoments is null && Core is not ScaledSumModel && !(Model is AffineModel affine && affine.Factor.Symbols.Contains(Size));

    /// <summary>Whether the size is a time: claims arrive by a Poisson or negative binomial process.</summary>
    internal bool RunsInTime => Model.Descendants().Any(node => node is DiscountedModel
        ? node.Symbols.Contains(Size)
        : node is RandomSumModel sum && sum.Count.Symbols.Contains(Size) && Counts.IsDivisible(sum.Count));

    /// <summary>Whether the whole law is known at each size.</summary>
    internal bool HasLaw => GivenMoments is null && !Model.Descendants().Any(node => node is CumulantModel);

    /// <summary>Whether the summands have no continuous part, so that they fail Cramér's condition.</summary>
    internal bool IsDiscrete => HasOnlyAtoms(Model);

    /// <summary>Where the theory does not hold.</summary>
    internal IEnumerable<string> Warnings => !IsDiscrete ? [] :
    [
        $"the summands of {Parameters.Brief(this)} are discrete and fail Cramer's condition" + (Model.Descendants().Any(IsScattered)
            ? ", so the series is not proved past its first term; check it against the exact value at a size"
            : ": on a lattice the true value saws about the series by as much as its first term, and several sizes may solve an " +
                "equation; read the results as a trend"),
    ];

    /// <summary>Reads a family from the language, such as <c>compound(poisson(5*n), exponential(1))</c>.</summary>
    /// <exception cref="InputException">The text is no model, or it does not depend on <c>n</c>.</exception>
    public static Family Parse(string text) => new(Model.Parse(text));

    /// <summary>The family Σ (X_i − E X)/√N, of whose count N only the moments E N^(−1/2), E N^(−1), … are known.</summary>
    /// <param name="summand">X, which does not depend on <c>n</c>.</param>
    /// <param name="inverseMoments">Those moments in that order, as formulas in <c>n</c>. The series has as many orders.</param>
    /// <exception cref="InputException">There is no moment, or the summand depends on <c>n</c>.</exception>
    public static Family WithRandomCount(Model summand, params IEnumerable<Formula> inverseMoments)
    {
        ArgumentNullException.ThrowIfNull(summand);
        List<Formula> moments = [.. inverseMoments];
        if (moments.Count == 0) throw new InputException("the count has no moments; give E N^(-1/2), E N^(-1), ... as formulas in n");
        if (summand.Symbols.Contains(Size))
            throw new InputException($"the summand {Parameters.Brief(summand)} depends on n; give the law of one claim");
        return new(Model.Sum(Formula.Symbol(Size), summand)) { GivenMoments = moments };
    }

    /// <summary>A criterion as a series in the size, such as the α-reserve or the distribution function.</summary>
    /// <param name="criterion">What to expand.</param>
    /// <param name="order">The last order, up to 60. By default 4 for numbers and 2 for formulas, or less where the cumulants end.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <exception cref="InputException">The family has no such series, or too few cumulants for the order.</exception>
    public SizeSeries Expand(Criterion criterion, int? order = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(criterion);
        criterion.Admit(this);
        var hasSymbols = Symbols.Concat(criterion.Symbols).Any();
        var request = SeriesRequest.For(order, hasSymbols);
        return hasSymbols ? Derive(SeriesRequest.Formulas(cancellation)) : Derive(SeriesRequest.Numbers(cancellation));

        SizeSeries Derive<T>(SeriesAlgebra<T> algebra)
            where T : IElementary<T>
        {
            algebra.Warnings.AddRange(Warnings);
            var (series, lead) = criterion.Expand(new FamilyExpander<T>(algebra).Expand(this, request.Precision));
            return SizeSeries.Of(series, lead, request, algebra);
        }
    }

    /// <summary>E N^(−j/2) as an exact series in the size, for the count N of a scaled sum. Its order k is the term in n^(−k/2).</summary>
    /// <param name="j">Twice the power, from 1.</param>
    /// <param name="order">The last order, up to 60.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <exception cref="InputException">The family is no scaled sum, or its count has no such series.</exception>
    public SizeSeries InverseMoment(int j, int order, CancellationToken cancellation = default)
    {
        if (j is < 1 or > SeriesRequest.HighestOrder)
            throw new InputException($"j is {j}; it must be from 1 to {SeriesRequest.HighestOrder}");
        if (Count is null && GivenMoments is null)
            throw new InputException($"{Parameters.Brief(this)} has no count to average over; write it as scaledsum(N, X)");
        var (request, algebra) = (SeriesRequest.For(order, hasSymbols: true), SeriesRequest.Formulas(cancellation));
        return SizeSeries.Of(CountMoments<Formula>.Of(this, algebra, request.Precision)(j), 0, request, algebra);
    }

    /// <summary>
    /// A criterion at one size, by the exact method. Where the family needs whole sizes it is interpolated linearly between them, and
    /// the detail <c>interpolated</c> is true.
    /// </summary>
    /// <exception cref="InputException">There are free symbols, or only cumulants are known.</exception>
    /// <exception cref="NoAnswerException">The exact method has no answer here.</exception>
    public Estimate Exact(Criterion criterion, double size, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(criterion);
        RequireSize(size);
        return new ExactCurve(this, criterion, cancellation).At(size);
    }

    /// <summary>The model in the language.</summary>
    public override string ToString() => GivenMoments is null ? Model.ToString() : $"scaledsum(N, {ScaledSum!.Value.Summand})";

    /// <summary>What the size of these families counts, in the plural.</summary>
    internal static string Unit(IReadOnlyList<Family> families) =>
        families.Any(family => family.RunsInTime) ? "units of time"
        : families.All(family => family.Core is not RepeatedModel sum || sum.Size.Equals(Formula.Symbol(Size))) ? "contracts"
        : "units of size";

    internal static void RequireSize(double size)
    {
        if (!(size > 0 && size <= SizeSearch.Largest))
        {
            throw new InputException(FormattableString.Invariant(
                $"the size is {size}; it must be positive, and at most {SizeSearch.Largest:0e0}"));
        }
    }

    /// <summary>Whether these are listed values that lie on no lattice, as measured amounts do.</summary>
    private static bool IsScattered(Model model) =>
        model is SampleModel or DiscreteModel && model.HasDistribution && model.Lattice is not { Span.IsZero: true }
        && Sawtooth.Span(model.Distribution) is null;

    private static bool HasOnlyAtoms(Model model) => model switch
    {
        NamedModel named => named.Law.IsCount,
        CumulantModel or DiscountedModel { Delta.IsZero: false } => false,

        // A continuous part of fixed size smooths too little of a growing sum.
        IndependentSumModel when model.Symbols.Contains(Size) => model.Parts.Where(part => part.Symbols.Contains(Size)).All(HasOnlyAtoms),
        _ => model.Parts.All(part => HasOnlyAtoms(part) || (model is RandomSumModel sum && ReferenceEquals(part, sum.Count))),
    };
}
