using System.Numerics;
using MathNet.Numerics;

namespace Expansions.Numeric;

/// <summary>
/// An inversion integral up the line Re s = Tilt, as terms that serve every point near the problem's own. The transform need not die
/// away: a smooth filter cuts it off at a frequency that doubles on each extension. Where the law is smooth at the point, the filtered
/// sums converge faster than any power; at a kink they are extrapolated in the cut-off. The error comes from their differences as
/// complex numbers, whose modulus also shows an atom or a kink that is too near the point to move the real part yet. Not thread-safe.
/// </summary>
internal abstract class FilteredContour(InversionProblem problem, double tilt, double logScale, WorkBudget budget)
{
    private const int Levels = 6;

    /// <summary>Up to this many terms their rounding errors are taken to add up, and from there on to be independent.</summary>
    private const int Coherent = 512;

    private readonly List<double[]> filters = [];
    private readonly double allowance = budget.Remaining;

    public InversionProblem Problem { get; } = problem;

    public double Tilt { get; } = tilt;

    /// <summary>The share of its budget that it has spent.</summary>
    public double Effort => 1 - Budget.Remaining / allowance;

    public bool HasTerms => filters.Count > 0;

    protected WorkBudget Budget { get; } = budget;

    /// <summary>The terms are in units of e^LogScale.</summary>
    protected double LogScale { get; } = logScale;

    protected List<Term> Terms { get; } = [];

    /// <summary>The frequency that the terms reach.</summary>
    protected double Cutoff { get; private set; }

    /// <summary>Whether the terms are the whole integral, as over half a period of a lattice law.</summary>
    protected bool IsComplete { get; set; }

    private IReadOnlyList<Revival> Revivals => field ??= Problem.Survey.Revivals(Problem.Limit > 0 ? Problem.Side * Tilt : 0);

    public virtual bool Covers(double y) => Tilt * Math.Abs(y - Problem.Y) <= 0.5;

    /// <summary>Doubles the cut-off, if the budget allows.</summary>
    public abstract bool Extend();

    /// <summary>The value at y, and whether more terms could make it better.</summary>
    public (LogValue Value, bool Settled) Read(double y)
    {
        var shift = y - Problem.Y;
        var used = filters.TakeLast(Levels).Reverse().ToArray();
        var sums = new Complex[used.Length];
        Complex plain = 0, density = 0, discrepancy = 0;
        double coherent = 0, independent = 0, quadrature = 0, last = 0, before = 0;
        for (var k = 0; k < Terms.Count; k++)
        {
            var term = Terms[k];
            var value = shift == 0 ? term.Value : term.Value * Complex.FromPolarCoordinates(1, -term.Frequency * shift);
            plain += value;
            for (var level = 0; level < used.Length && k < used[level].Length; level++) sums[level] += value * used[level][k];
            if (k < Coherent) coherent += term.Noise;
            else independent += term.Noise * term.Noise;
            if (term.Frequency > Cutoff / 2) last += ComplexMath.Size(value);
            else if (term.Frequency > Cutoff / 4) before += ComplexMath.Size(value);
            if (Revivals.Count > 0) density += value * used[0][k] * Ring(new(Tilt, term.Frequency));
            discrepancy += value * term.Discrepancy;
            if (term.EndsPanel) (quadrature, discrepancy) = (quadrature + ComplexMath.Size(discrepancy), 0);
        }

        var noise = coherent + 8 * Math.Sqrt(independent) + quadrature;
        var (best, truncation, gain) = IsComplete ? (plain.Real, 0, 1) : Choose(sums, plain.Real, last <= 0.7 * before ? 3 * last : double.PositiveInfinity, noise);
        var hidden = IsComplete ? 0 : Hidden(Problem.Limit > 0 ? Math.Abs(density.Real) : density.Magnitude);
        var (rest, restError) = Rest(y);
        var floor = gain * noise + restError + 4 * LogValue.Epsilon * (Math.Abs(best) + Math.Abs(rest));
        var error = floor + truncation + hidden;
        var result = double.IsFinite(best + rest) && !double.IsNaN(error) ? LogValue.Absolute(best + rest, error) : LogValue.Unknown;
        return (result.Scale(LogScale - Tilt * shift), IsComplete || truncation + hidden <= 4 * floor || double.IsNaN(floor));

        Complex Ring(Complex s) => Problem.Power == 0 ? 1 : Problem.Power == 1 ? s : s * s;
    }

    /// <summary>What the line leaves out at y, and its error, in the units of the terms there.</summary>
    protected abstract (double Value, double Error) Rest(double y);

    /// <summary>Records that the terms now reach this frequency. The filter is 1 at 0 and 0 there, each to 1e-17.</summary>
    protected void Reach(double cutoff)
    {
        Cutoff = cutoff;
        filters.Add([.. Terms.Select(term => SpecialFunctions.Erfc(12 * (term.Frequency / cutoff - 0.5)) / 2)]);
    }

    /// <summary>The best of the plain sum, the filtered sum and its first two extrapolations, with how much it amplifies rounding.</summary>
    private static (double Value, double Error, double Gain) Choose(Complex[] sums, double plain, double plainError, double noise)
    {
        var best = (Value: double.IsFinite(plainError) ? plain : sums[0].Real, Error: plainError, Gain: 1.0);
        for (var round = 0; round < 3 && sums.Length >= 4; round++)
        {
            double first = (sums[0] - sums[1]).Magnitude, second = (sums[1] - sums[2]).Magnitude, third = (sums[2] - sums[3]).Magnitude;

            // On a rough law the differences are random, and only the largest of three is safe. A collapse is no accident.
            var error = second < 1e-3 * third ? 10 * Math.Max(first, second) : 5 * Math.Max(first, Math.Max(second, third));
            double gain = 1 + 2 * round, ratio = 2 << round;
            if (error + gain * noise < (best.Error + best.Gain * noise) / (round == 0 ? 1 : 2)) best = (sums[0].Real, error, gain);
            sums = [.. sums.Zip(sums[1..], (finer, coarser) => (ratio * finer - coarser) / (ratio - 1))];
        }

        return best;
    }

    /// <summary>A comb whose teeth the filter does not yet pass moves the answer by at most the mass of a tooth.</summary>
    private double Hidden(double density) => Revivals
        .Where(revival => revival.Frequency > Cutoff / 4 && revival.Frequency * Problem.Span < 6.28)
        .Select(revival => 4 * revival.Amplitude * density * Math.Pow(2 / revival.Frequency, Problem.Power) * Harmonics(revival))
        .DefaultIfEmpty().Max();

    /// <summary>The teeth of atoms that lie on no lattice are too fine to count against a density.</summary>
    private int Harmonics(Revival revival) => Problem.Power == 0 && Problem.IsAtomic && Problem.Span == 0 && revival.Frequency * Math.Abs(Problem.Y) > 1e9 ? 0 : 1;

    /// <summary>A node of the rule.</summary>
    /// <param name="Frequency">Im s.</param>
    /// <param name="Value">Its weight times the integrand at the problem's own point.</param>
    /// <param name="Noise">The rounding error of that.</param>
    /// <param name="Discrepancy">The share of its weight by which a coarser rule differs.</param>
    /// <param name="EndsPanel">Whether it is the last node of the pair of rules.</param>
    protected readonly record struct Term(double Frequency, Complex Value, double Noise, double Discrepancy = 0, bool EndsPanel = false);
}
