using System.Globalization;
using BenchmarkDotNet.Attributes;
using Expansions.Numeric;

namespace Expansions.Benchmarks;

/// <summary>The exact 99.5% quantile of a compound Poisson sum of gamma(2, 1) claims. Each call starts from the text of the model.</summary>
public class Quantiles : ISubject
{
    /// <summary>The Poisson mean.</summary>
    [Params("10", "1000", "1e6", "1e9")]
    public string Mean { get; set; } = "1000";

    IEnumerable<Case> ISubject.Cases =>
    [
        For("1000") with { Peer = "NumPy FFT", Theirs = () => Peers.Python("quantile_fft.py", "1000", "18"), LeastRatio = 20 },
        For("1000") with { Name = "exact quantile, beside Panjer", Peer = "actuar", Theirs = Panjer, LeastRatio = 20, Rounds = 1 },
        For("10"),
        For("1e6"),
        For("1e9"),
    ];

    /// <summary>Parses the model and inverts it.</summary>
    [Benchmark]
    public Estimate Reserve() => Model.Parse($"compound(poisson({Mean}), gamma(2, 1))").Quantile(0.995, Method.Exact);

    private static Timing Panjer() => Peers.R("quantile_actuar.R", "1000", "0.02");

    private static Case For(string mean) => new($"exact quantile, Poisson mean {mean}", () =>
    {
        var subject = new Quantiles { Mean = mean };
        var reserve = subject.Reserve();
        return Clock.Best(() => subject.Reserve()) with
        {
            Note = string.Create(CultureInfo.InvariantCulture, $"quantile {reserve.Value:R} ± {reserve.Error:0e0}"),
        };
    });
}
