using System.Globalization;
using System.Text.RegularExpressions;
using Xunit.Abstractions;

namespace Expansions.Symbolic.Tests;

public class MendTests(ITestOutputHelper output)
{
    /// <summary>Published formulas, as text and as LaTeX. Slips are made after the ==.</summary>
    internal static readonly string[] TrueClaims =
    [
        "edgeworth(2) == -k4*(x^3 - 3*x)/24 - k3^2*(x^5 - 10*x^3 + 15*x)/72",
        "edgeworth(3) == -(k5*hermite(4, x)/120 + k3*k4*hermite(6, x)/144 + k3^3*hermite(8, x)/1296)",
        "cornish_fisher(3) == k5*(u^4 - 6*u^2 + 3)/120 - k3*k4*(u^4 - 5*u^2 + 2)/24 + k3^3*(12*u^4 - 53*u^2 + 17)/324",
        "cramer_petrov(4) == (k6 - 15*k3*k5 - 10*k4^2 + 105*k3^2*k4 - 105*k3^4)/720",
        "saddlepoint_density(1) == k4/8 - 5*k3^2/24",
        "lugannani_rice(1) == (k4/8 - 5*k3^2/24)/z - k3/(2*z^2) - 1/z^3 + 1/w^3",
        "edgeworth(1, k3=a3/a2^(3/2))*phi(x)/sqrt(n) == -a3*(x^2 - 1)*exp(-x^2/2)/(6*a2^(3/2)*sqrt(2*pi*n))",
        "diff(1/(1 - 3*q)^2, q, 2) == 54/(1 - 3*q)^4",
        "normalizing(2) == −κ₄·(x³ − 3·x)/24 + κ₃²·(4·x³ − 7·x)/36",
        @"edgeworth_density(2) == $\frac{\kappa_4}{24}H_4(x) + \frac{\kappa_3^2}{72}H_6(x)$",
        @"cornish_fisher(2) == $\frac{1}{24}\kappa_4\left(u^3 - 3u\right) - \frac{1}{36}\kappa_3^2\left(2u^3 - 5u\right)$",
        @"cornish_fisher(3) == $\frac{\kappa_5}{120}H_4(u) - \frac{\kappa_3\kappa_4}{24}(H_4(u) + H_2(u)) + " +
            @"\frac{\kappa_3^3}{324}(12H_4(u) + 19H_2(u))$",
        @"cramer_petrov(3) == $\frac{\kappa_5 - 10\kappa_3\kappa_4 + 15\kappa_3^3}{120}$",
        @"shortfall(2) == $\frac{\kappa_4 (u^2 - 1)}{24} - \frac{\kappa_3^2 (2u^2 - 1)}{36}$",
        @"edgeworth(2, k3=alpha3/alpha2^(3/2), k4=alpha4/alpha2^2)*phi(x)/lambda == " +
            @"$-\frac{\phi(x)}{\lambda}\Big[\frac{\alpha_4}{24\alpha_2^2}(x^3 - 3x) + " +
            @"\frac{\alpha_3^2}{72\alpha_2^3}(x^5 - 10x^3 + 15x)\Big]$",
        @"u + cornish_fisher(1)/sqrt(n) + cornish_fisher(2)/n == $u + \frac{\kappa_3}{6\sqrt{n}}(u^2 - 1) + " +
            @"\frac{1}{72n}\left[\kappa_3^2(H_5(u) - 2H_2(u)H_3(u) + uH_2^2(u)) + 3\kappa_4 H_3(u)\right]$",
    ];

    // What a slip can hit, and what it leaves. They are made on the characters, with no knowledge of the parser or the search.
    private static readonly (string Kind, string Pattern, Func<string, Random, string> Slip)[] Slips =
    [
        ("coefficient", @"(?<![\w^]|\^\()\d+", (text, random) => Digit(text, random)),
        ("sign", "[-+−]", (text, _) => text == "+" ? "-" : "+"),
        ("exponent", @"(?<=\^)\d", (text, random) => Digit(text, random)),
        ("lost exponent", @"\^\d|[²³]", (_, _) => ""),
        ("index", @"(?<=[ka_])\d", (text, random) => Digit(text, random)),
        ("lost factor", @"(?<![\w^/])(\d+|k\d(\^\d)?)\*|\\kappa_\d(\^\d)?(?=[\\ ]?[(lHk])|(?<=[ (])\d+(?=[a-zH\\])", (_, _) => ""),
        ("extra factor", @"\b[xu]\b(?!\^|\))", (text, _) => text + "*n"),
        ("lost term", @" [-+] \d+\*?[xu]?(\^\d)?(?=\)| [-+]|\\right)", (_, _) => ""),
    ];

    [Theory]
    [InlineData("edgeworth(2, k4=0) == -k3^2*H5(x)/76", "76 should be 72", "76")]
    [InlineData("hermite(3) == x^3 + 3*x", "this sign is flipped", "+")]
    [InlineData("hermite(5) == $x^5 - 10x + 15x$", "the exponent should be 3", " + 15")]
    [InlineData("hermite(3) == x² − 3·x", "the exponent should be 3", "²")]
    [InlineData("subs(a, a=(3 - u^2)/(4*lambda)) == (3 - u^2)/4", "a factor 1/lambda is missing", "")]
    [InlineData(@"subs(a, a=b/(4*lambda)) == $\frac{b}{4}$", "a factor 1/lambda is missing", @"\frac")]
    [InlineData(@"cramer_petrov(1)/24 == $\frac{\kappa_3}{12^1}$", "the exponent should be 2", "1}")]
    [InlineData(@"cramer_petrov(1)/2 == $\frac16 \kappa_3$", "6 should be 12", "6")]
    [InlineData(@"cramer_petrov(1) == $\frac{\kappa_4}{6}$", @"\kappa_4 should be \kappa_{3}", @"\kappa")]
    [InlineData("edgeworth(1) == $-k_3 H_3(x)/6$", "H_3 should be H_2", "H_3")]
    [InlineData("cramer_petrov(1) == k3*6", "* should be a division", "*6")]
    [InlineData("cramer_petrov(1) == n*k3/6", "the factor n should not be here", "n*")]
    [InlineData("hermite(2) == x^2 + x - 1", "the term x should not be here", "+ x")]
    [InlineData("hermite(4) == x^4 + 3", "a term -6*x^2 is missing", "")]
    [InlineData(@"phi(0)/s == $\frac{1}{\sqrt{2\pi s}}$", @"only 2\pi belongs under the root", @"\sqrt")]
    [InlineData("let H = x^2 - 2\nclaim: diff(hermite(2)^3, x) == 6*x*H*H", "2 should be 1", "2\n")]
    [InlineData("1 - Phi(sqrt(3)) == 0.0417...", "0.0417 should be 0.0416", "0.04")]
    [InlineData("let q(x) = k4*(x^3 - 3*x)/24 - (2*x^3 - 5*x)/36\nclaim: cornish_fisher(2)/n == q(u)/n", "a factor k3^2 is missing", "(2*x")]
    [InlineData("let q = k3*(u^2 - 1)/6 + k4\nclaim: cornish_fisher(1) == q", "the term k4 should not be here", "+ k4")]
    [InlineData("let q(y) = y^4 + 3\nclaim: hermite(4) == q(x)", "a term -6*y^2 is missing", "\nclaim")]
    public void NamesTheEditAtItsPlace(string claim, string description, string textThere)
    {
        var mend = VerdictTests.Check(claim).Mends[0];
        Assert.Equal(description, mend.Description);
        Assert.StartsWith(textThere, mend.Span.Source.Text[mend.Offset..], StringComparison.Ordinal);
        Assert.Equal(Verdict.Holds, VerdictTests.Check(mend.Apply()).Verdict);
    }

    [Fact]
    public void TwoSlipsGetNoFalseMend() => Assert.Empty(VerdictTests.Check("hermite(5) == x^5 - 11*x^3 + 14*x").Mends);

    [Fact]
    public void SeededSlipsAreAllCaughtAndNearlyAllMended()
    {
        Assert.All(TrueClaims, claim => Assert.Equal(Verdict.Holds, VerdictTests.Check(claim).Verdict));
        var random = new Random(20261220);
        var slips = new Dictionary<string, (string Kind, string Original)>();
        while (slips.Count < 400)
        {
            var claim = "claim: " + TrueClaims[random.Next(TrueClaims.Length)];
            var (kind, pattern, slip) = Slips[random.Next(Slips.Length)];
            if (new Regex(pattern).Matches(claim, claim.IndexOf("==", StringComparison.Ordinal)) is not { Count: > 0 } places) continue;
            var place = places[random.Next(places.Count)];
            slips.TryAdd(claim[..place.Index] + slip(place.Value, random) + claim[(place.Index + place.Length)..], (kind, claim));
        }

        var outcomes = slips.Select(slip =>
        {
            var result = VerdictTests.Check(slip.Key);
            Assert.True(result is { Verdict: Verdict.Fails, Witness: not null, Terms.Count: > 0 }, slip.Key);
            Assert.All(result.Mends, mend => Assert.Equal(Verdict.Holds, VerdictTests.Check(mend.Apply()).Verdict));
            if (result.Mends.Count == 0) output.WriteLine("no mend: " + slip.Key);
            return (slip.Value.Kind, Mended: result.Mends.Count > 0,
                Undone: result.Mends.Any(mend => Bare(mend.Apply()) == Bare(slip.Value.Original)));
        }).ToList();
        foreach (var kind in outcomes.GroupBy(outcome => outcome.Kind))
            output.WriteLine(
                $"{kind.Key}: {kind.Count()} slips, {kind.Count(o => o.Mended)} mended, {kind.Count(o => o.Undone)} restored as written");
        Assert.InRange(outcomes.Count(outcome => outcome.Mended), slips.Count * 95 / 100, slips.Count);
    }

    private static string Bare(string text) => string.Concat(text.Replace('−', '-').Where(c => c is not (' ' or '{' or '}')));

    /// <summary>One digit changed to another that is not 0.</summary>
    private static string Digit(string number, Random random)
    {
        var index = random.Next(number.Length);
        var digit = 1 + ((number[index] - '0' + random.Next(8)) % 9);
        return number[..index] + digit.ToString(CultureInfo.InvariantCulture) + number[(index + 1)..];
    }
}
