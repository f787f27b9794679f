using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The empirical law of some data.</summary>
internal sealed class SampleModel : Model
{
    private readonly SampleDistribution sample;
    private readonly Func<string> print;
    private Rational[] cumulants = [];

    private SampleModel(double[] values, Func<string> print, IReadOnlyList<string> notes)
        : base([], []) => (sample, this.print, Notes) = (new SampleDistribution(values), print, notes);

    public override IReadOnlyList<string> Notes { get; }

    /// <summary>Values held in memory have no file to name, so they print as the discrete law that they are.</summary>
    public static Model Of(double[] values)
    {
        if (values.Length == 0 || !values.All(double.IsFinite))
            throw new InputException("a sample needs at least one value, and no NaN or infinity; remove those first");
        return new SampleModel(values, Print, []);

        string Print() =>
            Discrete(values.CountBy(value => value).Select(pair => ((Formula)pair.Key, (Formula)pair.Value / values.Length))).ToString();
    }

    public static Model Read(string path, DataOptions options)
    {
        ArgumentNullException.ThrowIfNull(path);
        var column = DataFile.Read(path, options);
        var named = options.Given.Select(option => $", {option.Name}={Quote(option.Value)}");
        return new SampleModel(column.Values, () => $"sample({Quote(path)}{string.Concat(named)})", column.Notes);
    }

    public override string ToString() => print();

    internal override T[] Derive<T>(int order, Func<Formula, T> value)
    {
        var known = cumulants;
        if (known.Length <= order) cumulants = known = sample.Cumulants(order);
        return [.. known.Take(order + 1).Select(T.From)];
    }

    private protected override Model Rebuild(IReadOnlyDictionary<string, Formula> values) => this;

    private protected override Distribution Build() => sample.Simplest();

    private static string Quote(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
