using System.Numerics;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The empirical law of some finite values, each read as the decimal that it prints as. Nothing is kept for a row but doubles.</summary>
internal sealed class SampleDistribution : AnchoredDistribution
{
    /// <summary>The most bit operations, roughly, that exact cumulants may take.</summary>
    private const double ExactWork = 4e9;

    /// <summary>How many rows lie below each value, and last the number of rows.</summary>
    private readonly int[] below;

    /// <summary>The values as whole multiples of 10^(−decimals), where a double holds them so.</summary>
    private readonly long[]? digits;
    private readonly Rational unit, origin;
    private readonly double[] anchors;
    private readonly MassTree tree;

    public SampleDistribution(double[] rows)
    {
        double[] sorted = [.. rows];
        Array.Sort(sorted);
        below = [.. Enumerable.Range(0, sorted.Length).Where(i => i == 0 || sorted[i] != sorted[i - 1]), sorted.Length];
        Values = Array.ConvertAll(below[..^1], i => sorted[i]);
        Masses = [.. Values.Select((_, i) => (double)Copies(i) / rows.Length)];
        if (!double.IsFinite(Values[^1] - Values[0])) throw new InputException("the range of the sample overflows; change its units");
        (Minimum, Maximum) = (Rational.FromDouble(Values[0]), Rational.FromDouble(Values[^1]));

        // Offsets from the least value keep the digits of data that lie far from 0.
        var shifted = Math.Abs(Values[0]) > Values[^1] - Values[0];
        origin = shifted ? Minimum.Value : 0;
        if (Decimals(Values) is { } decimals)
        {
            var power = Math.Pow(10, decimals);
            (digits, unit) = (Array.ConvertAll(Values, value => (long)Math.Round(value * power)), ((Rational)10).Pow(-decimals));
            var (span, total) = (0L, Int128.Zero);
            for (var i = 0; i < digits.Length; i++)
            {
                span = MathNet.Numerics.Euclid.GreatestCommonDivisor(span, digits[i] - digits[0]);
                total += (Int128)digits[i] * Copies(i);
            }

            (Lattice, Mean) = (new(Minimum.Value, unit * span), unit * (BigInteger)total / rows.Length);
            tree = new(Array.ConvertAll(digits, value => (shifted ? value - digits[0] : value) / power), Masses);
        }
        else
        {
            tree = new(Array.ConvertAll(Values, value => shifted ? value - Values[0] : value), Masses);
            Lattice = Values.Length == 1 ? new(Minimum.Value, 0) : null;
            (Mean, MeanError) = (origin + Rational.FromDouble(tree.Mean), 2 * LogValue.Epsilon * Values.Select((value, i) =>
                Math.Abs(value) * Masses[i]).Sum());
        }

        anchors = [.. Enum.GetValues<Anchor>().Select(anchor => (Origin(anchor) - origin).ToDouble())];
    }

    /// <summary>The distinct values, ascending.</summary>
    public double[] Values { get; }

    public double[] Masses { get; }

    public override Rational? Minimum { get; }

    public override Rational? Maximum { get; }

    public override Rational? Mean { get; }

    public override double MeanError { get; }

    public override Lattice? Lattice { get; }

    public override Interval Domain => Interval.All;

    public override Parts Parts => new(new(0, this), null);

    public override double Cost => Math.Min(Values.Length, 1000);

    private int Rows => below[^1];

    /// <summary>The cumulants of the law, with divisor n. They are exact unless the sample is huge, and then good to about 14 digits.</summary>
    public Rational[] Cumulants(int order)
    {
        var bits = digits is null ? 60 + Math.Log2(Values.Max(Math.Abs)) - Math.Log2(Values.Where(value => value != 0).Min(Math.Abs)) : 50;
        if (Values.Length * ((digits is null ? 40_000 : 0) + order * (1000 + order * bits)) > ExactWork)
        {
            return [.. tree.TiltedCumulants(0, order).Select((cumulant, r) => r == 0 ? 0 : r == 1 ? Mean!.Value : double.IsFinite(cumulant)
                ? Rational.FromDouble(cumulant)
                : throw new InputException($"the sample's cumulant of order {r} overflows; ask for a lower order, or change the units"))];
        }

        var (whole, scale) = digits is null ? WholeValues() : (Array.ConvertAll(digits, value => (BigInteger)value), unit);
        var sums = new BigInteger[order + 1];
        for (var i = 0; i < whole.Length; i++)
        {
            BigInteger term = Copies(i), offset = whole[i] - whole[0];
            for (var r = 0; r <= order; r++, term *= offset) sums[r] += term;
        }

        // The moments of n·X are whole, which spares the recurrence its greatest common divisors.
        var cumulants = CumulantAlgebra.FromMoments([.. sums.Select((sum, r) => r == 0 ? Rational.One : sum * BigInteger.Pow(Rows, r - 1))]);
        return CumulantAlgebra.OfAffine(cumulants, scale / Rows, Minimum!.Value);
    }

    /// <summary>The same law as exact fractions if it has few values, and with its offset apart if that would cost sums their digits.</summary>
    public Distribution Simplest() =>
        Values.Length <= 16 ? new FiniteDistribution(Values.Select((value, i) => (Rational.FromDouble(value), (Rational)Copies(i))))
        : Math.Abs(Values[0]) > 100 * (Values[^1] - Values[0]) ? Combine.Affine(WithValues(tree.Points), 1, origin)
        : this;

    public double CostAt(double frequency) => tree.CostAt(frequency);

    public Distribution Limit(double cap) => WithValues(Array.ConvertAll(Values, value => Math.Min(value, cap))).Simplest();

    public Distribution Floor(double least) => WithValues(Array.ConvertAll(Values, value => Math.Max(value, least))).Simplest();

    /// <summary>The least value whose cdf is at least p, counted in whole rows.</summary>
    public double Quantile(Rational p) => OfRank((int)-(-p * Rows).Floor() - 1);

    public override Complex Cgf(Complex s, Anchor anchor) => anchor == Anchor.Mean ? tree.CentredCgf(s) : tree.Cgf(s, anchors[(int)anchor]);

    public override double[] TiltedCumulants(double s, int order)
    {
        var cumulants = tree.TiltedCumulants(s, order);
        cumulants[0] = Cgf(s).Real;
        if (order > 0) cumulants[1] -= anchors[(int)Anchor.Zero];
        return cumulants;
    }

    public override double LogEnvelope(Complex s) => 0;

    public override LogValue? ClosedForm(Functional functional, double x)
    {
        var index = Array.BinarySearch(Values, x);
        var above = index < 0 ? ~index : index + 1;
        CompensatedSum excess = default;
        for (var i = above; i < Values.Length && functional == Functional.StopLoss; i++) excess += Masses[i] * (Values[i] - x);
        var value = functional switch
        {
            Functional.Cdf => (double)below[above] / Rows,
            Functional.Sf => (double)(Rows - below[above]) / Rows,
            Functional.Density => index < 0 ? 0 : Masses[index],
            _ => excess.Value,
        };
        var rounding = functional == Functional.StopLoss ? LogValue.Epsilon * Math.Abs(x) * (Rows - below[above]) / Rows : 0;
        return LogValue.Absolute(value, rounding).Widen(LogValue.Epsilon * (4 + Math.Abs(Math.Log(value))));
    }

    public override double Sample(Random random) => OfRank(random.Next(Rows));

    /// <summary>The fewest decimals that write every value, unless so many digits suggest that the values were never rounded.</summary>
    private static int? Decimals(double[] values)
    {
        var (decimals, power, largest) = (0, 1.0, values.Max(Math.Abs));
        foreach (var value in values)
        {
            while (Math.Round(value * power) / power != value && decimals <= 22) (decimals, power) = (decimals + 1, power * 10);
            if (decimals > 22 || largest * power > (decimals == 0 ? 9e15 : decimals <= 6 ? 2e15 : 1e14)) return null;
        }

        return decimals;
    }

    private SampleDistribution WithValues(double[] values) => new([.. values.SelectMany((value, i) => Enumerable.Repeat(value, Copies(i)))]);

    private int Copies(int index) => below[index + 1] - below[index];

    private double OfRank(int rank) => Values[Array.BinarySearch(below, Math.Max(0, rank)) is var index && index < 0 ? ~index - 1 : index];

    private (BigInteger[] Whole, Rational Scale) WholeValues()
    {
        var exact = Array.ConvertAll(Values, Rational.FromDouble);
        var common = exact.Aggregate(BigInteger.One, (multiple, value) =>
            multiple / BigInteger.GreatestCommonDivisor(multiple, value.Denominator) * value.Denominator);
        return (Array.ConvertAll(exact, value => value.Numerator * (common / value.Denominator)), new(1, common));
    }
}
