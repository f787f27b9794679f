using Expansions.Numeric;

namespace Expansions.Cli;

/// <summary>The results of <c>rank</c>, in each format.</summary>
internal sealed record RankReport(string Target, string Unit, IReadOnlyList<RankedFamily> Ranking)
{
    private const int Digits = 9;

    public IEnumerable<string> Warnings =>
        Ranking.SelectMany(
            entry => (entry.Size?.Warnings ?? [entry.Reason!]).Select(warning => $"{Parameters.Brief(entry.Family)}: {warning}"));

    private string Summary
    {
        get
        {
            if (Ranking[0].Size is not { } least) return "No candidate meets the target.";
            var best = $"{Ranking[0].Family} meets the target from {Spoken(Needed(Ranking[0]))} on";
            if (Ranking is not [_, { Size: { } second } next, ..]) return best + (Ranking.Count > 1 ? "; no other does." : ".");
            if (second.Value - least.Value <= (least.Error ?? 0) + (second.Error ?? 0)) return $"{best}; the next cannot be told from it.";
            var lead = Needed(next) > Needed(Ranking[0]) ? Needed(next) - Needed(Ranking[0]) : second.Value - least.Value;
            return $"{best}. It is the best, by {Spoken(lead)}.";
        }
    }

    public void Write(TextWriter output, string format)
    {
        if (format == "json")
        {
            WriteJson(output);
            return;
        }

        var digits = format == "csv" ? 0 : Digits;
        var table = new Table("rank", "family", "size", "error", "whole_size", "more_than_best", "method");
        foreach (var (index, entry) in Ranking.Index())
        {
            table.Add(
                entry.Size is null ? "" : Table.Number(index + 1),
                entry.Family.ToString(),
                entry.Size is null ? "never" : Table.Number(entry.Size.Value, digits),
                entry.Size?.ErrorText() ?? "",
                Table.Number(entry.WholeSize),
                Table.Number(MoreThanBest(entry), digits),
                entry.Size is null ? "" : entry.Size.Method + (ExactCurve.IsInterpolated(entry.Size) ? ", interpolated" : ""));
        }

        if (format == "csv")
        {
            table.WriteCsv(output);
            return;
        }

        output.WriteLine($"target  {Target}");
        output.WriteLine();
        table.WriteText(output);
        output.WriteLine();
        output.WriteLine(Summary);
    }

    private static double Needed(RankedFamily entry) => entry.WholeSize ?? entry.Size!.Value;

    private string Spoken(double size) => SeriesResult.Counted(Table.Number(size, double.IsInteger(size) ? 15 : 6), Unit);

    private double? MoreThanBest(RankedFamily entry) => entry.Size?.Value - Ranking[0].Size?.Value;

    private void WriteJson(TextWriter output) => output.WriteJson(json =>
    {
        json.WriteString("target", Target);
        json.WriteString("unit", Unit);
        json.WriteObjects("ranking", Ranking, entry =>
        {
            json.WriteString("family", entry.Family.ToString());
            json.WriteFinite("size", entry.Size?.Value);
            json.WriteFinite("error", entry.Size?.Error);
            json.WriteFinite("whole_size", entry.WholeSize);
            json.WriteFinite("more_than_best", MoreThanBest(entry));
            json.WriteString("method", entry.Size?.Method);
            json.WriteBoolean("interpolated", entry.Size is not null && ExactCurve.IsInterpolated(entry.Size));
            json.WriteStrings("warnings", entry.Size?.Warnings ?? []);
            if (entry.Reason is not null) json.WriteString("refusal", entry.Reason);
        });
        json.WriteString("summary", Summary);
    });
}
