using System.Numerics;

namespace Expansions.Numeric;

/// <summary>
/// The trapezoidal rule on a line inside the domain: a tilted Fourier series, whose period Chernoff's bound makes long enough. A sample
/// gives its part of the terms by FFT. From a law that has only atoms, the heaviest are taken out and counted exactly.
/// </summary>
internal sealed class LineContour : FilteredContour
{
    /// <summary>The mass that wraps round the period is below e^(−Depth) of the scale of the terms.</summary>
    private const double Depth = 37;

    private const int Direct = 512, MostTerms = 1 << 18;

    private readonly double period, step, cgfAtTilt;
    private readonly List<(Complex Value, double Noise)> transform = [];
    private Distribution law;
    private int capacity = Direct;
    private double[] atomPoints = [], massAbove = [0], momentAbove = [0];
    private Complex[]? atomTransform;

    private LineContour(InversionProblem problem, double tilt, double period, WorkBudget budget)
        : base(problem, tilt, problem.Cgf(tilt).Real - tilt * problem.Y, budget) =>
        (this.period, step, law, cgfAtTilt) = (period, Math.Tau / period, problem.Law, problem.Cgf(tilt).Real);

    public double Period => period;

    /// <summary>A tilt past the best one gives up a digit for a period several times shorter. Null where no period will do.</summary>
    public static LineContour? Plan(InversionProblem problem, WorkBudget budget)
    {
        var (tilt, ceiling) = (problem.Tilt, problem.Cost(problem.Tilt) + 2);
        for (var round = 0; round < 12 && 1.2 * tilt < (problem.Tilt + problem.Limit) / 2 && problem.Cost(1.2 * tilt) < ceiling; round++) tilt *= 1.2;
        var cgf = problem.Cgf(tilt).Real;
        var period = 1.1 * Math.Max(Reach(-1, tilt), Reach(1, problem.Limit - tilt));
        if (problem.Span > 0) period = 2 * problem.Span * Math.Ceiling(Math.Max(1, period / (2 * problem.Span)));
        return period is > 0 and < double.PositiveInfinity ? new(problem, tilt, period, budget) : null;

        double Reach(int side, double limit) =>
            Chernoff.Reach(v => problem.Cgf(tilt + side * v).Real - cgf - side * v * problem.Y, limit, tilt, Depth);
    }

    public override bool Covers(double y) => base.Covers(y) && Math.Abs(y - Problem.Y) <= period / 12;

    public override bool Extend()
    {
        var count = Math.Max(8, 2 * transform.Count);
        if (IsComplete || count > MostTerms || (count > capacity && !Enlarge())) return false;
        var nyquist = Problem.Span > 0 ? Math.Round(period / (2 * Problem.Span)) : double.PositiveInfinity;
        var end = (int)Math.Min(count, nyquist + 1);
        if (!Budget.Spend((end - transform.Count) * (law.Cost + 6)) && transform.Count >= 64) return false;

        var sizeRate = Problem.Survey.Size(new(Tilt, transform.Count * step)) / new Complex(Tilt, transform.Count * step).Magnitude;
        for (var k = transform.Count; k < end; k++)
        {
            var s = new Complex(Tilt, k * step);
            var cgf = law.Cgf(Problem.Side * s);
            var value = ComplexMath.Exp(cgf - cgfAtTilt);
            var size = sizeRate * ComplexMath.Size(s) + (k >= Direct && Problem.Survey.HasLargeTable ? 4 * Problem.Survey.Copies : 0);
            transform.Add((value, value == 0 ? 0 : ComplexMath.Size(value) * Problem.Noise(s, cgf, size)));
        }

        for (var k = Terms.Count; k < end; k++)
        {
            var weight = Problem.Kernel(new(Tilt, k * step)) * ((k == 0 || k == nyquist ? 0.5 : 1) * step / Math.PI);
            var (value, noise) = transform[k];
            if (atomTransform is not null) (value, noise) = (value - atomTransform[k], 2 * noise);
            noise += 4 * LogValue.Epsilon * (k < Direct || atomTransform is not null ? 1 : 0);
            Terms.Add(new(k * step, value * weight * Complex.FromPolarCoordinates(1, -k * step * Problem.Y), noise * ComplexMath.Size(weight)));
        }

        IsComplete = end > nyquist;
        Reach(count * step);
        return true;
    }

    protected override (double Value, double Error) Rest(double y)
    {
        var aliasing = 2 * Math.Exp(-Depth) * Problem.Power switch { 0 => Math.Max(Tilt, Cutoff), 1 => 1, _ => 10 / Tilt };

        // The lower tail of X holds an atom at the point itself, and the upper tail does not.
        var blur = Problem.Power == 0 ? Problem.Span / 2 : -Problem.Side * 2e-15 * Math.Abs(y) - Problem.Side * double.Epsilon;
        var first = Above(y - blur);
        var value = Problem.Power switch
        {
            0 => Problem.Span == 0 ? 0 : (massAbove[first] - massAbove[Above(y + blur)]) / Problem.Span,
            1 => massAbove[first],
            _ => momentAbove[first] - (y - Problem.Y) * massAbove[first],
        };
        value *= Math.Exp(Tilt * (y - Problem.Y));
        return (value, aliasing + Math.Abs(value) * Problem.Noise(Tilt, cgfAtTilt, Problem.Survey.Size(Tilt) + 4));

        int Above(double point) => Array.BinarySearch(atomPoints, point) is var index && index < 0 ? ~index : index;
    }

    /// <summary>Makes room for eight times as many terms, with new tables for the samples and a deeper search for atoms.</summary>
    private bool Enlarge()
    {
        var larger = 8 * capacity;
        var takeAtoms = Problem.IsAtomic && (Problem.Span == 0 ? Problem.Power > 0 : period > 2 * MostTerms * Problem.Span);
        var tabulated = Problem.Survey.HasLargeTable ? TabulatedAtoms.Within(Problem.Law, Tilt, step, larger) : law;
        if (capacity * (tabulated.Cost + 6) > Budget.Remaining || !Budget.Spend(larger * (takeAtoms ? 40 : Problem.Survey.HasLargeTable ? 16 : 0))) return false;
        (law, capacity) = (tabulated, larger);
        if (takeAtoms) TakeOut(LargestAtoms.Of(Problem.Law, Problem.Side * Tilt, 11.0 * larger).Moved(Problem.Side, 0));
        return true;
    }

    private void TakeOut(LargestAtoms atoms)
    {
        if (atoms.Points.Length == 0) return;
        (atomPoints, atomTransform) = (atoms.Points, NonuniformFourier.Transform(atoms.Points, atoms.Masses, step, capacity));
        (massAbove, momentAbove) = (new double[atomPoints.Length + 1], new double[atomPoints.Length + 1]);
        CompensatedSum mass = default, moment = default;
        for (var i = atomPoints.Length - 1; i >= 0; i--)
        {
            var untilted = atoms.Masses[i] * Math.Exp(-Tilt * (atomPoints[i] - Problem.Y));
            (mass, moment) = (mass + untilted, moment + untilted * (atomPoints[i] - Problem.Y));
            (massAbove[i], momentAbove[i]) = (mass.Value, moment.Value);
        }

        Terms.Clear();
    }
}
