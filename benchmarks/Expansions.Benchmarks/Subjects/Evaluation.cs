using Expansions.Codegen;
using Expansions.Numeric;
using Expansions.Symbolic;

namespace Expansions.Benchmarks;

/// <summary>Compiled expansions, a point at a time and by SIMD. Times are for one point on one thread.</summary>
internal sealed class Evaluation : ISubject
{
    public IEnumerable<Case> Cases =>
    [
        new("cdf, order 6, 4,096 points", () => Batch(Cdf(6), Uniform(4096, -6, 6)))
        {
            Peer = "SLEEF",
            Theirs = () => Peers.C("evaluate_sleef", "-O3 -march=native -lsleef -lm", "6"),
            LeastRatio = 5,
        },
        new("cdf, order 4, 65,536 points", () => Batch(Cdf(4), Uniform(65536, -6, 6)))
        {
            Peer = "statsmodels",
            Theirs = () => Peers.Python("evaluate_statsmodels.py", "4"),
            LeastRatio = 100,
        },
    ];

    public static double[] Uniform(int count, double low, double high)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => low + (high - low) * random.NextDouble())];
    }

    private static CompiledFunction Cdf(int order) => new(
        ExpansionGraph.Of([.. Enumerable.Range(0, order + 3).Select(r => r < 2 ? BigFloat.Zero : Math.Pow(50, 1 - r / 2.0) * (double)Combinatorics.Factorial(r - 1))], order)
            .Build("edgeworth", Quantity.Cdf), "x", []);

    private static Timing Batch(CompiledFunction function, double[] points)
    {
        var results = new double[points.Length];
        return Clock.Best(() => function.Evaluate(points, results), points.Length);
    }
}
