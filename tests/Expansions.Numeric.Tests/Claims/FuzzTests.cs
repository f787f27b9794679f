using Expansions.Symbolic;

namespace Expansions.Numeric.Tests;

/// <summary>Mutated text is either understood or refused with a place; no other exception escapes.</summary>
public class FuzzTests
{
    private static readonly string[] Splinters =
    [
        .. "()[]{}^_-+*/,.:;=$\"'\\!#&|0129exH \n\r\0²⁻₃κ√…≈\uD835\uFEFF".Select(c => c.ToString()),
        "𝑥", "==", "...", "1e999", "^9999", "0", "/0", "''", "^{(2)}", "^*", @"\frac", @"\sqrt[", @"\left", @"\right.", @"\bar",
        @"\mathsf{E}", @"\over",
        @"\ln", @"\tag", @"\begin{", @"\ldots", "let ", "\nclaim ", " assuming ", " to 3 digits", " expect ", "sqrt(", "diff(", "series(",
        "1/n",
    ];

    [Fact]
    public void Formulas() => Fuzz(3000, Formula.Parse,
    [
        "-k3*(x^2 - 1)/(6*a2^(3/2)) + 0.5e-3", "Phi(√2·x)⁻¹ − κ₃²*exp(-x)/3!", "choose(n, 2)*log(abs(x)) # note\n + He(3, y)",
    ]);

    [Fact]
    public void Models() => Fuzz(3000, Model.Parse,
    [
        "compound(poisson(10), gamma(shape=2, rate=1))", "weighted(poisson(m), discrete(1: 0.5, -2: .5), weights=[1, 2])",
        "mixture(0.9: 2*normal(0, 1) - 1, 0.1: limit(pareto(3, 2), 5)) # tail\n + mean(n, cumulants(0, 1, k3))",
    ]);

    [Fact]
    public void Latex() =>
        Fuzz(10_000, text => LatexReader.Read(new(new(text), 0, text.Length), name => name == "G" ? NameRole.Function : NameRole.Free),
    [
        @"-\frac{\phi(x)}{\lambda}\Big[\frac{\alpha_4}{24\alpha_2^{3/2}}\left(x^3 - 3x\right) + \frac12\kappa_3 H_2^2(u)\Big]",
        @"κ₃²(x² − 1)·√λ + \binom{n}{2} C^{**}_\alpha \mathrm{He}_{3}(u)/3! \times \exp\{-{\mu}_3'\}",
        @"\begin{split} \bar{g}_{1,*}^2 + G''(c)\Phi^{(3)}(x) \\ " +
            @"&- \mathsf{E}X_1^3 e^{-hd} \sqrt[3]{\ln y} + {1 \over 2} + 0.04\ldots \tag{2}\end{split}",
    ]);

    [Fact]
    public void ClaimsFiles() => Fuzz(2000, text => ClaimsFile.Parse(text).CheckWithModels(),
    [
        "source \"s\"\nlet f(x) = x^2 # c\nclaim \"a\" at \"b\" expect fails: diff(f(x), x) == $\\frac{f'(x)}{2}$ assuming x = 2, y = x",
        "claim: 1 - Phi(sqrt(3)) == 0.0416...\nclaim: pi*x == -3.14e0*x to 3 digits\nclaim: 1/3 ≈ 3.3e-1",
        "let $H_2$ = hermite(2, u)\nclaim: cornish_fisher(1, k3=a) == $a H_2/6$",
        "let S = compound(poisson(m), gamma(a, 2))\nclaim: cumulant(2, S) == m*a*(a + 1)/4",
        "claim: solve(x - 1 - x/n, x, 1, 1/n, 1) == subs(series(exp(t), t, 1), t=1/n)",
    ]);

    private static void Fuzz(int count, Func<string, object> read, string[] seeds)
    {
        Assert.All(seeds, seed => Assert.NotNull(read(seed)));
        var random = new Random(count + seeds.Length);
        var refused = 0;
        for (var i = 0; i < count; i++)
        {
            var text = seeds[random.Next(seeds.Length)];
            for (var edits = 1 + random.Next(3); edits > 0; edits--) text = Mutate(text, random);
            switch (Record.Exception(() => read(text)))
            {
                case SourceException refusal:
                    Assert.DoesNotMatch("(?i)token|antlr|mismatched input|EOF|exception", refusal.Problem);
                    refused++;
                    break;
                case InputException refusal:
                    Assert.Contains("holds no claim", refusal.Message, StringComparison.Ordinal);
                    break;
                case { } crash:
                    Assert.Fail($"{text}\n{crash}");
                    break;
            }
        }

        Assert.InRange(refused, count / 4, count - (count / 50));
    }

    private static string Mutate(string text, Random random)
    {
        var start = random.Next(text.Length + 1);
        var end = Math.Min(text.Length, start + random.Next(5));
        return random.Next(8) switch
        {
            0 => text[..start],
            1 => text[..end] + text[start..],
            2 or 3 => text[..start] + text[end..],
            4 => text[..start] + Splinters[random.Next(Splinters.Length)] + text[end..],
            _ => text.Insert(start, Splinters[random.Next(Splinters.Length)]),
        };
    }
}
