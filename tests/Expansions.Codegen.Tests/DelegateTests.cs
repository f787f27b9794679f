using static Expansions.Codegen.Tests.Samples;

namespace Expansions.Codegen.Tests;

public class DelegateTests
{
    private static readonly CompiledFunction Mixed = CompiledFunction.Parse("Phi((x - a)/b) + phi(x)*He(3, x)*log(b)");

    /// <summary>Each width, in hardware or not, and the interpreter that Native AOT uses.</summary>
    public static TheoryData<int, bool> Backends => new() { { 128, false }, { 256, false }, { 512, false }, { 0, true } };

    [Theory]
    [MemberData(nameof(Backends))]
    public void Every_backend_gives_the_same_bits_lane_by_lane(int width, bool interpreted)
    {
        double[] points = [.. Uniform(300, -45, 45), .. Uniform(300, 0, 1), .. Edges, .. Edges];
        new Random(1).Shuffle(points);
        points = [.. Uniform(200, 0.01, 0.99), .. points];
        foreach (var text in new[] { "Phi(x)", "Phiinv(x)", "exp(x) - phi(x)", "-sqrt(abs(x))/(x - 1)", "(x - 2)^x" })
        {
            var function = CompiledFunction.Parse(text);
            var results = new double[points.Length];
            function.On(new(width, interpreted)).Evaluate(points, results);
            AssertSameBits(points.Select(function.ToDelegate()), results);
            AssertSameBits(points.Select(function.On(new(Interpreted: true)).ToDelegate()), results);
        }
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void Any_length_works_in_place_and_touches_nothing_beyond_it(int width, bool interpreted)
    {
        var function = Mixed.On(new(width, interpreted));
        for (var length = 0; length < 100; length++)
        {
            var memory = Uniform(length + 2, -9, 9);
            double[] expected = [memory[0], .. memory[1..^1].Select(x => Mixed.Evaluate(x, 0.5, 1.1)), memory[^1]];
            function.Evaluate(memory.AsSpan(1, length), memory.AsSpan(1, length), 0.5, 1.1);
            AssertSameBits(expected, memory);
        }
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void Columns_give_each_row_its_own_parameters(int width, bool interpreted)
    {
        var function = Mixed.On(new(width, interpreted));
        foreach (var rows in new[] { 0, 1, 7, 256, 601 })
        {
            double[] x = Uniform(rows, -9, 9), a = [.. x.Reverse()], b = Uniform(rows, -0.2, 3), results = new double[rows];
            function.EvaluateColumns(x, results, a, b);
            AssertSameBits(x.Select((_, i) => Mixed.Evaluate(x[i], a[i], b[i])), results);
            function.EvaluateColumns([2.0], results, new[] { 1.0 }, b);
            AssertSameBits(b.Select(value => Mixed.ToDelegate(1, value)(2)), results);
        }
    }

    [Fact]
    public void Parallel_batches_match_serial_ones_and_can_be_cancelled()
    {
        double[] x = Uniform(70_001, -9, 9), b = Uniform(70_001, 1, 2), serial = new double[x.Length], parallel = new double[x.Length];
        foreach (var column in new[] { b, [1.5] })
        {
            Mixed.EvaluateColumns(x, serial, new[] { 0.5 }, column);
            Mixed.EvaluateParallel(x, parallel, [new[] { 0.5 }, column]);
            AssertSameBits(serial, parallel);
        }

        Assert.ThrowsAny<OperationCanceledException>(() => Mixed.EvaluateParallel(x, parallel, [b, b], new(canceled: true)));
    }

    [Fact]
    public void Threads_may_race_to_the_first_call()
    {
        var (function, points) = (Mixed.On(default), Uniform(500, -9, 9));
        Parallel.For(1, 17, b =>
        {
            var results = new double[points.Length];
            function.Evaluate(points, results, 0, b);
            AssertSameBits(points.Select(x => Mixed.Evaluate(x, 0, b)), results);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Calls_allocate_nothing(bool interpreted)
    {
        var function = Mixed.On(new(Interpreted: interpreted));
        double[] points = Uniform(1001, -20, 20), results = new double[1001], b = Uniform(1001, 1, 2);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            function.Evaluate(1, 2, 3);
            function.Evaluate(points, results, 2, 3);
            function.EvaluateColumns(points, results, b, b);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 4).Min(_ => Allocated()));
    }

    [Fact]
    public void Wrong_shapes_are_refused()
    {
        var memory = new double[10];
        Assert.Contains("(a, b)", Assert.Throws<ArgumentException>(() => Mixed.Evaluate(1, 2)).Message);
        Assert.Throws<ArgumentException>(() => Mixed.Evaluate(memory, new double[9], 0, 1));
        Assert.Throws<ArgumentException>(() => Mixed.Evaluate(memory.AsSpan(0, 9), memory.AsSpan(1), 0, 1));
        Assert.Throws<ArgumentException>(() => Mixed.EvaluateColumns(memory, new double[10], memory, new double[2]));
        Assert.Throws<ArgumentException>(() => Mixed.EvaluateColumns([1.0], memory, memory.AsMemory(0, 1), new double[10]));
    }
}
