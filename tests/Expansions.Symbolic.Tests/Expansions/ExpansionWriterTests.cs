using System.Text.Json;

namespace Expansions.Symbolic.Tests;

public sealed class ExpansionWriterTests
{
    [Theory]
    [InlineData("cornish-fisher", FormulaFormat.Text, "k4*(u^3 - 3*u)/24 - k3^2*(2*u^3 - 5*u)/36")]
    [InlineData("edgeworth", FormulaFormat.Text, "-k4*He(3, x)/24 - k3^2*He(5, x)/72")]
    [InlineData("edgeworth", FormulaFormat.SymPy, "-k4*(x**3 - 3*x)/24 - k3**2*(x**5 - 10*x**3 + 15*x)/72")]
    [InlineData("shortfall", FormulaFormat.AngouriMath, "k_4*(u^2 - 1)/24 - k_3^2*(2*u^2 - 1)/36")]
    [InlineData("shortfall", FormulaFormat.Latex,
        @"\frac{\kappa_{4}}{24}\,\bigl(u^{2} - 1\bigr) - \frac{\kappa_{3}^{2}}{36}\,\bigl(2\,u^{2} - 1\bigr)")]
    public void ATermIsGroupedByMonomial(string kind, FormulaFormat format, string expected) =>
        Assert.Equal(expected, Expansion.Derive(ExpansionKind.Parse(kind), 2)[2].ToString(format));

    [Theory]
    [MemberData(nameof(ExpansionTests.Kinds), MemberType = typeof(ExpansionTests))]
    public void TextAndJsonParseBackInEitherBasis(string name)
    {
        foreach (var basis in Enum.GetValues<PolynomialBasis>())
        {
            var expansion = Expansion.Derive(ExpansionKind.Parse(name), 5, new() { Basis = basis });
            var formulas = Expansion.Derive(expansion.Kind, 5).Terms.Select(term => term.Formula).ToList();
            var lines = expansion.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#');
            Assert.Equal(formulas, lines.Select(line => Formula.Parse(line.Split('=')[1])));
            Assert.Equal(formulas, Expressions(expansion).Select(Formula.Parse));
        }
    }

    [Fact]
    public void JsonIsMultipliedOutInPowersUnlessAskedOtherwise()
    {
        Assert.Equal(["-k3*x^2/6 + k3/6"], Expressions(Expansion.Derive(ExpansionKind.Edgeworth, 1)));
        Assert.Equal(["-k3*He(2, x)/6"], Expressions(Expansion.Derive(ExpansionKind.Edgeworth, 1, new() { Basis = PolynomialBasis.Hermite })));
        Assert.Empty(Expressions(Expansion.Derive(ExpansionKind.Edgeworth, 0)));
    }

    [Fact]
    public void ATermWithNoSymbolLeftIsOneNumber() =>
        Assert.Equal("-1/6", Expansion.Derive(ExpansionKind.LugannaniRice, 0, ExpansionTests.With("z=3; w=2"))[0].ToString());

    [Theory]
    [MemberData(nameof(ExpansionTests.Kinds), MemberType = typeof(ExpansionTests))]
    public void OrderZeroHasOnlyTheTermsThatStartThere(string name)
    {
        var kind = ExpansionKind.Parse(name);
        Assert.Equal(1 - kind.FirstOrder, Expressions(Expansion.Derive(kind, 0, ExpansionTests.With("k2=2; k3=1; h=1; G1=a"))).Count());
    }

    [Fact]
    public void BatchesPrintedOnSeveralCoresKeepTheirOrder()
    {
        var term = Expansion.Derive(ExpansionKind.CramerPetrov, 22)[22];
        Assert.Equal(term.Formula, Formula.Parse(term.ToString()));
        Assert.StartsWith("k24/", term.ToString());
        Assert.Contains("k3^22", term.ToString().Split(' ')[^1]);
    }

    [Theory]
    [InlineData(FormulaFormat.SymPy, "hermite_prob(2, x)", "lambda_ = Symbol(\"lambda\")")]
    [InlineData(FormulaFormat.Mathematica, "He[2, x]", "HermiteH[n, x/Sqrt[2]]/2^(n/2)")]
    [InlineData(FormulaFormat.AngouriMath, "(x^2 - 1)", "lambda_v")]
    public void ADocumentDefinesWhatItUsesAndAssignsToNoSymbol(FormulaFormat format, string hermite, string definition)
    {
        var options = ExpansionTests.With("k3=lambda*t1") with { Basis = PolynomialBasis.Hermite };
        var text = Written(Expansion.Derive(ExpansionKind.Edgeworth, 1, options), format);
        Assert.Contains(hermite, text);
        Assert.Contains(definition, text);
        Assert.Matches("(?m)^tt_?1 = ", text);
    }

    [Theory]
    [InlineData("cornish-fisher", 12, "")]
    [InlineData("deficiency", 7, "")]
    [InlineData("cornish-fisher", 4, "k3=10^70/7^90; k4=(a + b)^12/(1 + a)")]
    public void LatexLinesAreShortAndBalanced(string kind, int order, string settings)
    {
        var latex = Written(Expansion.Derive(ExpansionKind.Parse(kind), order, ExpansionTests.With(settings)), FormulaFormat.Latex);
        var lines = latex.Split('\n').Where(line => line.Contains('&')).ToList();
        Assert.All(lines, line => Assert.InRange(LatexWidth.Of(line.Split('&')[1].Split(@"\displaybreak")[0].TrimEnd('\\')), 1, 62));
        Assert.All(lines, line => Assert.Equal(line.Count(c => c == '{'), line.Count(c => c == '}')));
        Assert.Equal(latex.Split(@"\bigl").Length, latex.Split(@"\bigr").Length);
    }

    private static string Written(Expansion expansion, FormulaFormat format)
    {
        using var text = new StringWriter();
        expansion.Write(text, format);
        return text.ToString();
    }

    private static IEnumerable<string> Expressions(Expansion expansion)
    {
        using var text = new StringWriter();
        expansion.WriteJson(text);
        return JsonElement.Parse(text.ToString()).GetProperty("terms").EnumerateArray()
            .Select(term => term.GetProperty("expression").GetString()!);
    }
}
