using System.Numerics;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>
/// min(X, cap). Below the cap its distribution function is that of X. Its transform, which is entire on the right however heavy the
/// tail of X, comes from a table of atoms and panels that is made when first needed.
/// </summary>
internal sealed class LimitedDistribution : AnchoredDistribution
{
    private readonly Lazy<Distribution> table;
    private readonly Lazy<(Rational? Value, double Error)> mean;

    private LimitedDistribution(Distribution inner, Rational cap)
    {
        (Inner, Cap, HasClosedForms) = (inner, cap, inner.ClosedForm(Functional.Cdf, cap.ToDouble()) is not null && inner.Parts.Atomic is null);
        (table, mean) = (new(() => new LimitTable(inner, cap, HasClosedForms).Mixed()), new(FindMean));
    }

    public Distribution Inner { get; }

    public Rational Cap { get; }

    /// <summary>Whether the distribution function of X needs no inversion, so that the table is exact to rounding.</summary>
    public bool HasClosedForms { get; }

    /// <summary>The law as atoms and panels.</summary>
    public Distribution Table => table.Value;

    public override Rational? Minimum => Inner.Minimum;

    public override Rational? Maximum => Cap;

    public override Rational? Mean => mean.Value.Value;

    public override double MeanError => mean.Value.Error;

    public override Interval Domain => new(Inner.Domain.Lower, double.PositiveInfinity);

    public override Parts Parts => Table.Parts;

    public override double Cost => Table.Cost;

    /// <summary>min(X, cap) in the simplest form that holds it.</summary>
    public static Distribution Of(Distribution law, Rational cap) => law switch
    {
        _ when law.Maximum <= cap => law,
        _ when law.Minimum >= cap => FiniteDistribution.Constant(cap),
        FiniteDistribution finite =>
            new FiniteDistribution(finite.Points.Select((value, i) => (value < cap ? value : cap, finite.ExactMasses[i]))),
        SampleDistribution sample => sample.Limit(cap.ToDouble()),
        AffineDistribution { Inner: SampleDistribution sample, Factor.Sign: < 0 } affine =>
            Combine.Affine(sample.Floor(((cap - affine.Shift) / affine.Factor).ToDouble()), affine.Factor, affine.Shift),
        LimitedDistribution limited => Of(limited.Inner, cap),
        AffineDistribution { Factor.Sign: > 0 } affine =>
            Combine.Affine(Of(affine.Inner, (cap - affine.Shift) / affine.Factor), affine.Factor, affine.Shift),
        MixtureDistribution { ExactWeights: { } weights } mixture =>
            Combine.Mixture(mixture.Components.Select((part, i) => (weights[i], Of(part.Law, cap)))),
        { Lattice: { } lattice } when new LimitTable(law, cap, precise: true).OnLattice(lattice) is { } finite => finite,
        _ => new LimitedDistribution(law, cap),
    };

    public override Complex Cgf(Complex s, Anchor anchor) =>
        anchor == Anchor.Mean || Table.Origin(anchor) == Origin(anchor) ? Table.Cgf(s, anchor) : Table.Cgf(s) - s * Position(anchor);

    public override double[] TiltedCumulants(double s, int order) => Table.TiltedCumulants(s, order);

    public override LogValue? ClosedForm(Functional functional, double x) =>
        HasClosedForms && functional != Functional.StopLoss ? Inner.ClosedForm(functional, x) : null;

    /// <summary>A functional from those of X, which needs no table unless the stop-loss of X cancels or is infinite.</summary>
    public LogValue Evaluate(Functional functional, Abscissa x, Inquiry inquiry)
    {
        if (x.High >= Cap && (functional != Functional.Density || x.Low > Cap))
            return functional == Functional.Cdf ? LogValue.One : LogValue.Zero;
        if (functional == Functional.Density && x.High >= Cap && Inner.Lattice is { } lattice)
            return Functionals.Evaluate(Inner, Functional.Sf,
                Abscissa.Exactly(lattice.Offset - lattice.Span * (((lattice.Offset - Cap) / lattice.Span).Floor() + 1)), inquiry);
        if (functional != Functional.StopLoss) return Functionals.Evaluate(Inner, functional, x, inquiry);
        if (LawSurvey.HasInfiniteMean(Inner, side: 1)) return Functionals.Evaluate(Table, functional, x, inquiry);
        var (whole, beyond) = (Functionals.Evaluate(Inner, functional, x, inquiry),
            Functionals.Evaluate(Inner, functional, Abscissa.Exactly(Cap), inquiry));
        var difference = new LogValue(whole.Log + ComplexMath.Log1MinusExp(Math.Min(0, beyond.Log - whole.Log)), (whole + beyond).LogError);
        return difference.RelativeError < 1e-11 || !HasClosedForms
            ? difference
            : LogValue.Better(difference, Functionals.Evaluate(Table, functional, x, inquiry));
    }

    public override double LogEnvelope(Complex s) => Table.LogEnvelope(s);

    public override double Damping(Complex s) => Table.Damping(s);

    public override double RippleFrequency(double tilt) => Table.RippleFrequency(tilt);

    public override double PeakFrequency(double tilt) => Table.PeakFrequency(tilt);

    public override Inexactness Inexactness(double tilt) => tilt == 0 ? base.Inexactness(0) : Table.Inexactness(tilt);

    public override KinkSum? Kinks(KinkQuery query) => Table.Kinks(query);

    public override IEnumerable<Branch>? Branches(double tilt) => Table.Branches(tilt);

    public override double Sample(Random random) => Math.Min(Inner.Sample(random), Support.Upper);

    /// <summary>One stop-loss is cheaper than a table of inversions.</summary>
    private (Rational?, double) FindMean()
    {
        if (Inner.Mean is null && LawSurvey.HasInfiniteMean(Inner, side: -1)) return (null, 0);
        if (HasClosedForms || Inner.Mean is not { } whole) return (Table.Mean, Table.MeanError);
        var excess = Functionals.Evaluate(Inner, Functional.StopLoss, Abscissa.Exactly(Cap), new(new(Inversion.Work, CancellationToken.None)));
        return excess.Value < 100 * Math.Abs(whole.ToDouble() - excess.Value)
            ? (whole - Rational.FromDouble(excess.Value), excess.Error + Inner.MeanError)
            : (Table.Mean, Table.MeanError);
    }
}
