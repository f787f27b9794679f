using Expansions.Symbolic;

namespace Expansions.Numeric.Tests;

public class CatalogueTests
{
    private static readonly Dictionary<string, IReadOnlyList<ClaimResult>> Results =
        ClaimsFile.CatalogueNames.ToDictionary(name => name, name => ClaimsFile.FromCatalogue(name).CheckWithModels());

    [Fact]
    public void EveryVerdictIsAsRecordedAndEverySlipIsFollowedByItsCorrection()
    {
        Assert.Equal(5, Results.Count);
        foreach (var claims in Results.Values)
        {
            Assert.All(claims, claim =>
                Assert.True(claim.Verdict == claim.Expected && claim is { Place: not null, Source: not null }, $"{claim.Place} {claim}"));
            foreach (var (index, slip) in claims.Index().Where(entry => entry.Item.Verdict != Verdict.Holds))
            {
                var correction = claims.Skip(index).First(claim => claim.Verdict == Verdict.Holds);
                Assert.EndsWith(", corrected", correction.Label, StringComparison.Ordinal);
                Assert.Equal(slip.Place, correction.Place);
                Assert.NotNull(slip.Witness);
            }
        }
    }

    [Theory]
    [InlineData("bonin", "before Theorem 3", "G(x)", "76 should be 72")]
    [InlineData("bonin", "proof of Theorem 1", "G'(x)", "76 should be 72")]
    [InlineData("bonin", "Theorem 1", "continuous case", @"only 2\pi belongs under the root")]
    [InlineData("bonin", "Theorem 2", "lattice case", @"only 2\pi belongs under the root")]
    [InlineData("bonin", "Theorem 1", "lattice case, with the root mended", "a factor d*exp(-d*h) is missing")]
    [InlineData("bening-korolev-continuous", "(8)", "G_(lambda,4)", "this sign is flipped")]
    [InlineData("bening-korolev-continuous", "Lemma 3", "w_beta, with the root mended", "the factor 4 should not be here")]
    [InlineData("bening-korolev-continuous", "(19)", "Poisson sum", "the exponent should be 3")]
    [InlineData("bening-korolev-continuous", "Theorem 4", "additional time", "a factor 1/lambda is missing")]
    [InlineData("bening-korolev-continuous", "Remark 3", "the level at which d changes sign", "0.0417 should be 0.0416")]
    [InlineData("bening-korolev-discrete", "Corollary 3", "deficiency by moments", "12 should be 24")]
    [InlineData("bening-korolev-discrete", "Lemma 11", "E N^(-1/2)", "this sign is flipped")]
    public void TheDiagnosisNamesTheSlip(string file, string place, string label, string mend) =>
        Assert.Equal(mend, Results[file].Single(claim => claim.Place == place && claim.Label == label).Mends[0].Description);

    [Theory]
    [InlineData("claim: cumulant(3, gamma(a, scale=s)) == 2*a*s^3", Verdict.Holds)]
    [InlineData("let N(m) = poisson(2*m)\nlet f(x) = x^2\nclaim: moment(2, N(f(y))) == 2*y^2 + 4*y^4", Verdict.Holds)]
    [InlineData("let X = exponential(r)\nclaim: cumulant(2, X - X) == 1/2 assuming r = 2", Verdict.Holds)]
    [InlineData("claim: diff(cumulant(2, bernoulli(p)), p) == 0 assuming p = 1/2", Verdict.Holds)]
    [InlineData("claim: sqrt(cumulant(2, binomial(n, p))) == sqrt(n*p)", Verdict.Fails)]
    [InlineData("claim: cumulant(2, weighted(poisson(m), normal(0, 1), weights=[1])) == m", Verdict.Holds)]
    [InlineData("claim: cumulant(4, uniform(0, 1)) == 1/120", Verdict.Fails)]
    [InlineData("claim: sqrt(cumulant(2, uniform(a, b))) == (b - a)/sqrt(12)", Verdict.Holds)]
    [InlineData("claim: sqrt(cumulant(2, uniform(a, b))) == (a - b)/sqrt(12)", Verdict.Fails)]
    [InlineData("let X = bernoulli(p)\nclaim: cumulant(3, X)/cumulant(2, X)^(3/2) == (1 - 2*p)/sqrt(p*(1 - p))", Verdict.Holds)]
    [InlineData("let X = geometric(p)\nclaim: cumulant(3, X)/cumulant(2, X)^(3/2) == (2 - p)/sqrt(1 - p)", Verdict.Holds)]
    [InlineData("claim: cumulant(1, discrete(1: p, 2: q)) == 2 - p", Verdict.Holds)]
    [InlineData("claim: cumulant(1, discrete(1: p, 2: q)) == 2 + p", Verdict.Fails)]
    [InlineData("claim: cumulant(1, discrete(1: p^2, 2: q^2)) == 2 - p^2", Verdict.Undecided)]
    [InlineData("claim: cumulant(1, discrete(1: p^2, 2: q^2))/3 ≈ 0.333*(2 - p^2)", Verdict.Undecided)]
    public void ClaimsReachAModelsCumulants(string text, Verdict verdict) =>
        Assert.Equal(verdict, ClaimsFile.Parse(text).CheckWithModels()[0].Verdict);

    // The mean is Σ P(N = n)·(n + 1 + 1/2 + … + 1/n) = 3.31926335616954.
    [Theory]
    [InlineData("≈ 3.31926", Verdict.Holds)]
    [InlineData("≈ 3.31928", Verdict.Fails)]
    [InlineData("≈ 3.31926335616954", Verdict.Undecided)]
    [InlineData("== m", Verdict.Undecided)]
    public void ANumericalCumulantDecidesOnlyItsLeadingDigits(string rest, Verdict verdict) => Assert.Equal(
        verdict,
        ClaimsFile.Parse($"let m = cumulant(1, weighted(poisson(2), exponential(1), weights=1 + 1/i))\nclaim: m {rest}")
            .CheckWithModels()[0].Verdict);

    [Theory]
    [InlineData("claim: cumulant(2, poison(1)) == 1", "did you mean 'poisson'")]
    [InlineData("claim: cumulant(poisson(1), 2) == 1", "order comes first")]
    [InlineData("claim: cumulant(2, X) == 1", "no model")]
    [InlineData("let X = poisson(1)\nclaim: X == 1", "is a model")]
    [InlineData("claim: cumulant(1, poisson(m)) == -1 assuming m = -1", "poisson")]
    public void MisusedModelsAreRefused(string text, string words) =>
        Assert.Contains(
            words, Assert.Throws<SourceException>(() => ClaimsFile.Parse(text).CheckWithModels()).Problem, StringComparison.Ordinal);
}
