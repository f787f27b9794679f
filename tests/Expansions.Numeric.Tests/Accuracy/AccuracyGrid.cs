using System.Globalization;
using System.Runtime.CompilerServices;
using Expansions.Symbolic;

namespace Expansions.Numeric.Tests;

/// <summary>One true value of the grid that scripts/accuracy/grid.py writes.</summary>
internal sealed record GridCase(int Index, string Kind, string Text, Model Model, Quantity Quantity, double At, double Truth)
{
    public override string ToString() => FormattableString.Invariant($"{Text} {Quantity} {At} (truth {Truth})");
}

/// <summary>What a method made of a case. Without an estimate, it refused.</summary>
internal sealed record Outcome(GridCase Case, Method Method, Estimate Estimate, string Refusal)
{
    /// <summary>The true value is itself rounded to a double, which is all that an answer is forgiven.</summary>
    public double Ulp => Math.BitIncrement(Math.Abs(Case.Truth)) - Math.Abs(Case.Truth);

    public double Miss => Math.Abs(Estimate.Value - Case.Truth);

    public double RelativeMiss => Miss == 0 ? 0 : Miss / Math.Abs(Case.Truth);

    /// <summary>An answer with no error estimate counts as not covered.</summary>
    public bool IsCovered => Miss <= Estimate.Error + Ulp;

    public override string ToString() => Estimate is null
        ? $"{Case}, {Method}: {Refusal}"
        : FormattableString.Invariant(
            $"{Case}, {Method}: {Estimate.Value}, off by {Miss:0.0e0}, stated {Estimate.Error:0.0e0}, {Estimate.Warnings.Count} warnings");
}

internal static class AccuracyGrid
{
    private static readonly string Named = Environment.GetEnvironmentVariable("ACCURACY_GRID");

    /// <summary>The committed grid, or the file that ACCURACY_GRID names.</summary>
    public static IReadOnlyList<GridCase> All { get; } = Read(Named ?? Beside("grid.tsv"));

    /// <summary>All of a grid that is named; otherwise every seventh case, which keeps the tests quick and meets every order.</summary>
    public static IReadOnlyList<GridCase> Cases { get; } = [.. All.Where(entry => Named is not null || entry.Index % 7 == 0)];

    /// <summary>The light-tailed cases off a lattice, with each model replaced by its first twelve cumulants.</summary>
    public static IReadOnlyList<GridCase> KnownByCumulants() =>
    [
        .. Cases.Where(entry => entry.Kind == "light").GroupBy(entry => entry.Text).SelectMany(group =>
        {
            var model = Model.FromCumulants(group.First().Model.NumericCumulants(12).Skip(1).Select(value => (Formula)value.ToDouble()));
            return group.Select(entry => entry with { Model = model });
        }),
    ];

    public static Outcome[] Run(IReadOnlyList<GridCase> cases, Func<GridCase, Method> choose) =>
        [.. cases.AsParallel().AsOrdered().Select(entry => Run(entry, choose(entry)))];

    private static Outcome Run(GridCase entry, Method method)
    {
        try
        {
            return new Outcome(entry, method, entry.Model.Evaluate(entry.Quantity, entry.At, method), null);
        }
        catch (ExpansionsException refusal)
        {
            return new Outcome(entry, method, null, refusal.Message);
        }
    }

    /// <summary>The median of stated error over true error, among the answers that are off by more than a rounding.</summary>
    public static double MedianOverstatement(IEnumerable<Outcome> answers) =>
        Median(answers.Where(answer => answer.Miss > answer.Ulp && double.IsFinite(answer.Miss))
            .Select(answer => (answer.Estimate.Error ?? double.PositiveInfinity) / answer.Miss));

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static string Beside(string name, [CallerFilePath] string source = "") => Path.Combine(Path.GetDirectoryName(source), name);

    private static GridCase[] Read(string path)
    {
        var rows = File.ReadLines(path).Skip(1).Select(line => line.Split('\t')).ToList();
        var models = rows.Select(row => row[1]).Distinct()
            .ToDictionary(text => text, text => Model.Parse(text.Replace("claims.csv", Beside("claims.csv").Replace('\\', '/'))));
        return [.. rows.Select((row, index) => new GridCase(
            index, row[0], row[1], models[row[1]], row[2] == "es"
                ? Quantity.ExpectedShortfall
                : Enum.Parse<Quantity>(row[2], ignoreCase: true),
            double.Parse(row[3], CultureInfo.InvariantCulture), double.Parse(row[4], CultureInfo.InvariantCulture)))];
    }
}
