using System.Text.Json;
using Expansions.Numeric;
using Expansions.Symbolic;

namespace Expansions.Cli;

/// <summary>The results of <c>deficiency</c>, in each format. <paramref name="Found"/> is null where there is no series.</summary>
internal sealed record DeficiencyReport(
    string Reference, string Candidate, string Criterion, string Unit, Deficiency? Found, SeriesResult Result)
{
    private const int SpokenDigits = 6;

    /// <summary>The better family at the size, or else for large sizes; null where symbols decide it.</summary>
    private string? Better =>
        Result.Exact?.Details[Deficiency.Better] as string ?? (Result.Sum is { } sum ? WinnerBy(sum.Value) : BetterInTheEnd);

    private string? BetterInTheEnd =>
        Found is null ? null : Found.Leading is null ? WinnerBy(0) : Found.Leading.Value is { } value ? WinnerBy(value) : null;

    private string Case => Found?.Case switch
    {
        DeficiencyCase.Finite => "finite",
        DeficiencyCase.Zero => "zero",
        DeficiencyCase.Infinite => "infinite",
        _ => "unknown",
    };

    public void Write(TextWriter output, string format)
    {
        if (format == "json") output.WriteJson(WriteJson);
        else if (format == "text") WriteText(output);
        else SeriesResult.WriteFormulas(output, format, [("deficiency", "m - n", Result.Series)]);
    }

    private static void WriteValue(Utf8JsonWriter json, string name, Formula? value)
    {
        if (value?.Symbols.Count > 0) json.WriteString(name, value.ToString());
        else json.WriteFinite(name, value?.ToDouble());
    }

    private static string Amount(double value) => Table.Number(Math.Abs(value), SpokenDigits);

    private static string Growth(Rational power) =>
        power.IsZero ? ""
        : power.IsOne ? "*n"
        : power == new Rational(1, 2) ? "*sqrt(n)"
        : power.IsInteger && power.Sign > 0 ? $"*n^{power}"
        : $"*n^({power})";

    private string WinnerBy(double deficiency) => Deficiency.Winner(Found!.LaterIsBetter ? Math.Sign(deficiency) : -Math.Sign(deficiency));

    private void WriteText(TextWriter output)
    {
        output.WriteLine($"reference   {Reference}");
        output.WriteLine($"candidate   {Candidate}");
        output.WriteLine($"criterion   {Criterion}");
        if (Found is not null)
        {
            output.WriteLine($"efficiency  {(Found.Efficiency is null ? "infinite" : Result.Text(Found.Efficiency))}");
            output.WriteLine($"limit       {(Found.Limit is null ? Case : Result.Text(Found.Limit))}");
        }

        output.WriteLine();
        output.WriteLine("m - n, where the candidate at size m matches the reference at size n:");
        Result.WriteText(output);
        output.WriteLine();
        foreach (var sentence in Summary()) output.WriteLine(sentence);
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("reference", Reference);
        json.WriteString("candidate", Candidate);
        json.WriteString("criterion", Criterion);
        json.WriteString("unit", Unit);
        json.WriteString("case", Case);
        WriteValue(json, "limit", Found?.Limit);
        WriteValue(json, "efficiency", Found?.Efficiency);
        Result.WriteJson(json);
        json.WriteString("better", Better);
        json.WriteString("summary", string.Join(' ', Summary()));
    }

    private IEnumerable<string> Summary()
    {
        if (Found is not null)
            foreach (var sentence in InTheEnd(Found)) yield return sentence;
        if ((Result.Exact ?? Result.Sum) is { } atSize)
            yield return $"At n = {Table.Number(Result.Size)}, {Verdict(Better!, atSize.Value, Amount(atSize.Value))}.";
    }

    private IEnumerable<string> InTheEnd(Deficiency found)
    {
        if (found.Leading is not { } leading)
        {
            yield return found.Case == DeficiencyCase.Unknown
                ? "The terms that the known cumulants decide all vanish; the limit needs further cumulants."
                : $"The two cannot be told apart through order {found.Series.Order}.";
            yield break;
        }

        var growth = Growth(leading.Power);
        if (found.Efficiency is null && found.Case == DeficiencyCase.Infinite)
        {
            // m − n starts with −n, which says nothing of m itself.
            yield return "For large n, the candidate matches the reference at a size m that is a vanishing share of n" +
                (BetterInTheEnd is { } better ? $", and the {better} is better." : ".");
        }
        else if (leading.Power.IsOne && found.Efficiency is { Symbols: [] } efficiency)
        {
            yield return $"For large n, the {BetterInTheEnd} is better: the candidate matches the reference with about " +
                $"{Amount(1 / efficiency.ToDouble())} times as many {Unit}.";
        }
        else
        {
            yield return leading.Value is { } value
                ? $"For large n, {Verdict(BetterInTheEnd!, value, $"about {Amount(value)}{growth}".Replace(" 1*", " ", StringComparison.Ordinal))}."
                : $"For large n, the candidate needs t{growth} more {Unit}, where t is the coefficient of order {leading.Order}.";
        }

        var unless = leading.Value is null ? ", unless t = 0" : "";
        if (found.Case == DeficiencyCase.Zero) yield return "The difference vanishes as n grows.";
        else if (leading.Power >= 1) yield return $"The efficiency is not 1, so the deficiency is infinite{unless}.";
        else if (found.SkewnessesDiffer) yield return $"The skewnesses differ, so the deficiency grows like sqrt(n) and has no finite limit{unless}.";
        else if (found.Case == DeficiencyCase.Infinite) yield return $"The deficiency grows like {growth[1..]} and has no finite limit{unless}.";
    }

    private string Verdict(string better, double deficiency, string amount)
    {
        if (better == "neither") return "neither is better, as far as the computation can tell";
        var change = SeriesResult.Counted(amount, Unit, deficiency > 0 ? "more" : "fewer");
        return (better == "reference") == (deficiency > 0)
            ? $"the {better} is better: the candidate needs {change}"
            : $"the {better} is better: the probability falls with the size, and the candidate comes down to the reference's with {change}";
    }
}
