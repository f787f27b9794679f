using Expansions.Symbolic;

namespace Expansions.Numeric.Tests;

/// <summary>Sums whose count or claim is a constant, or is 0.</summary>
public class DegenerateTests
{
    private static readonly string[] Counts = ["poisson(0)", "discrete(2: 1)", "binomial(3, 1)", "binomial(3, 0)", "bernoulli(0.5)", "poisson(2)"];
    private static readonly string[] Claims = ["0", "5", "-1", "limit(exponential(1), 0)", "0*normal(0, 1)", "bernoulli(0)", "exponential(1)"];

    [Theory]
    [InlineData("compound(N, X)")]
    [InlineData("weighted(N, X, weights=[1, -1])")]
    [InlineData("weighted(N, X, weights=[0, 0])")]
    [InlineData("weighted(N, X, weights=[0, 0, 0, 1])")]
    [InlineData("weighted(N, X, weights=1/i)")]
    [InlineData("discounted(N, X, delta=2)")]
    [InlineData("discounted(N, X, delta=2, horizon=1)")]
    [InlineData("scaledsum(N + 1, X)")]
    [InlineData("layer(compound(N, X), 1, 2)")]
    public void The_quantile_inverts_the_cdf_and_a_series_answers_or_refuses(string form)
    {
        var answered = 0;
        foreach (var text in Counts.SelectMany(count => Claims.Select(claim => form.Replace("N", count).Replace("X", claim))))
        {
            // Only a count that does not divide over time may be refused.
            if (form.StartsWith("discounted", StringComparison.Ordinal) && !text.Contains("poisson")) continue;
            var failure = Record.Exception(() =>
            {
                var model = Model.Parse(text);
                var quantile = model.Quantile(0.7).Value;
                Assert.InRange(model.Cdf(quantile + 1e-6).Value, 0.7 - 1e-9, 1);
                Assert.InRange(model.Cdf(quantile - 1e-6).Value, 0, 0.7 + 1e-9);
                Assert.True(model.ExpectedShortfall(0.7).Value >= quantile - 1e-9);
                foreach (var method in new[] { Method.Saddlepoint(1), Method.Edgeworth(2), Method.CornishFisher(2) })
                    Assert.True(Record.Exception(() => model.Cdf(quantile, method)) is null or ExpansionsException, $"{method}");
                answered++;
            });
            Assert.True(failure is null, $"{text}: {failure}");
        }

        Assert.InRange(answered, 14, 42);
    }
}
