using Expansions.Symbolic;
using static Expansions.Codegen.Tests.Samples;

namespace Expansions.Codegen.Tests;

/// <summary>C, Python and R are run by .ci/emitted, since they need more than the .NET SDK.</summary>
public class SourceTests
{
    public static TheoryData<string> Languages => [.. TargetLanguage.All.Select(language => language.Name)];

    [Theory]
    [InlineData("Phi(x)*exp(a) - Phiinv(x/b) + log(x)", false, true)]
    [InlineData("Phi(x)*exp(a) - Phiinv(x/b) + log(x)", false, false)]
    [InlineData("x - (a - x) - -x/(b/x)/(a*x) + (-x)^3*sqrt(abs(x))", false, true)]
    [InlineData("a*b", false, true)]
    [InlineData("x*Gamma(a)^b + He(200, a/b)/10^180", true, true)]
    public void Emitted_CSharp_gives_the_bits_of_the_delegate(string formula, bool compensated, bool simd)
    {
        var function = CompiledFunction.Parse(formula, "x", compensated);
        var source = function.ToSource(TargetLanguage.CSharp, "risk.tail_sum");
        Assert.Equal(compensated, source.Contains("Code =>", StringComparison.Ordinal));
        double[] points = [.. Uniform(203, -40, 40), .. Edges];
        AssertSameBits(
            points.Select(x => function.Evaluate(x, 1.5, 39)), new EmittedCSharp(source, "Risk.TailSum", 2, simd).Evaluate(points, 1.5, 39));
    }

    [Fact]
    public void Keywords_and_our_own_names_are_renamed()
    {
        var function = CompiledFunction.Parse("exp(double) + double_ + results*Math + t1 + Fma + index");
        var emitted = new EmittedCSharp(function.ToSource(TargetLanguage.CSharp, "f"), "Evaluators.F", 7);
        Assert.Equal(["x", "double__", "double_", "Fma_", "index_", "Math_", "results_", "t1_"], emitted.Arguments);
        Assert.Equal([1 + 2 + 3 + 4 + 30 + 7], emitted.Evaluate([0], 0, 2, 3, 4, 5, 6, 7));
        Assert.Contains("def f(x, lambda_, np_):", CompiledFunction.Parse("lambda*np*x").ToSource(TargetLanguage.Python, "f"));
        Assert.Contains("double f(double x, double M_PI_, double NAN_)", CompiledFunction.Parse("M_PI*NAN*x").ToSource(TargetLanguage.C, "f"));
    }

    [Theory]
    [MemberData(nameof(Languages))]
    public void Notes_stay_comments(string language)
    {
        var (function, target) = (CompiledFunction.Parse("x + 1"), TargetLanguage.Parse(language));
        var source = function.ToSource(target, "f", "a\nb\r\nc\u2028d\u0085e\0\u202e */ \"\"\"", "ends in \\ ", "ends in ??/");
        static IEnumerable<string> Code(string text) => text.Split('\n').SkipWhile(line => line is ['#' or '/', ..]);
        Assert.Equal(Code(function.ToSource(target, "f")), Code(source));
        Assert.All(source, c => Assert.True(c is '\n' or (>= ' ' and <= '~')));
        Assert.DoesNotMatch(@"(\\|\?\?/) *\n", source);
    }

    [Theory]
    [InlineData("c", "f(void){}")]
    [InlineData("c", "gamma")]
    [InlineData("c", "main")]
    [InlineData("python", "lambda")]
    [InlineData("python", "")]
    [InlineData("r", "floor")]
    [InlineData("r", "2x")]
    [InlineData("csharp", "math")]
    [InlineData("csharp", "A..B")]
    [InlineData("csharp", "é")]
    public void A_name_that_would_break_the_source_is_refused(string language, string name) => Assert.Contains(
        "cannot name the function", Assert.Throws<InputException>(() => CompiledFunction.Parse("x").ToSource(TargetLanguage.Parse(language), name)).Message);
}
