using Expansions.Numeric;

namespace Expansions.Cli;

/// <summary>The results of <c>compare</c>, as tables, CSV or JSON.</summary>
internal sealed class ComparisonReport(Model model, Comparison comparison)
{
    private const int Digits = 8;

    private string ReferenceName => model.HasDistribution ? "exact" : "best series";

    public void Write(TextWriter output, string format)
    {
        if (format == "json") WriteJson(output);
        else if (format == "csv") Csv().WriteCsv(output);
        else WriteText(output);
    }

    /// <summary>Says what was left out, and any doubt about the reference values.</summary>
    public void Announce(Terminal terminal)
    {
        if (!model.HasDistribution)
            terminal.Warn("only cumulants are known, so there is no exact value; errors are measured from the best series");
        foreach (var family in comparison.Skipped.GroupBy(skip => skip.Method.Name))
        {
            var partly = comparison.Methods.Any(compared => compared.Method.Name == family.Key);
            terminal.Warn($"{family.Key} is left out{(partly ? $" from order {family.First().Method.Order}" : "")}: {family.First().Reason}");
        }

        new EvalReport(model, [.. comparison.Reference.Select(result => (comparison.Quantity, result))]).Announce(terminal);
    }

    private static string Mark(PointResult result) => result.Estimate is { Warnings.Count: > 0 } ? " !" : "";

    private static string Value(PointResult result) => (result.Estimate?.ValueText(Digits) ?? "none") + Mark(result);

    private void WriteText(TextWriter output)
    {
        string[] points = [.. comparison.Reference.Select(result => Table.Number(result.At))];
        var values = new Table([$"{comparison.Quantity.Name()} at", .. points]);
        var errors = new Table(["relative error at", .. points]);
        values.Add([ReferenceName, .. comparison.Reference.Select(Value)]);
        foreach (var compared in comparison.Methods)
        {
            values.Add([compared.Method.ToString(), .. compared.Results.Select(Value)]);
            errors.Add([compared.Method.ToString(), .. compared.RelativeErrors.Zip(compared.Results, (error, result) =>
                error is null ? "none" : (error > 0 ? "+" : "") + EstimateOutput.Short(error) + Mark(result))]);
        }

        values.WriteText(output);
        output.WriteLine();
        errors.WriteText(output);
        if (comparison.Methods.SelectMany(compared => compared.Results).Any(result => Mark(result).Length > 0 || result.Estimate is null))
            output.WriteLine("\n! marks a value with a warning, and none a point with no answer; --format csv or json says why.");
    }

    private Table Csv()
    {
        var table = new Table("quantity", "at", "method", "order", "value", "error", "reference", "deviation", "warnings", "refusal");
        foreach (var compared in comparison.Methods)
        {
            foreach (var (result, reference, deviation) in compared.Results.Zip(comparison.Reference, compared.RelativeErrors))
            {
                table.Add(
                    comparison.Quantity.Name(), Table.Number(result.At), compared.Method.Name, Table.Number(compared.Method.Order),
                    Table.Number(result.Estimate?.Value), Table.Number(result.Estimate?.Error), Table.Number(reference.Estimate?.Value),
                    Table.Number(deviation), string.Join(" | ", result.Estimate?.Warnings ?? []), result.Refusal ?? "");
            }
        }

        return table;
    }

    private void WriteJson(TextWriter output) => output.WriteJson(json =>
    {
        json.WriteString("model", model.ToString());
        json.WriteStrings("notes", model.Notes);
        json.WriteString("quantity", comparison.Quantity.Name());
        json.WriteBoolean("reference_is_exact", model.HasDistribution);
        json.WriteObjects("reference", comparison.Reference, json.WriteResult);
        json.WriteObjects("methods", comparison.Methods, compared =>
        {
            WriteMethod(compared.Method);
            json.WriteObjects("results", compared.Results.Zip(compared.RelativeErrors), pair =>
            {
                json.WriteResult(pair.First);
                json.WriteFinite("deviation", pair.Second);
            });
        });
        json.WriteObjects("skipped", comparison.Skipped, skip =>
        {
            WriteMethod(skip.Method);
            json.WriteString("reason", skip.Reason);
        });

        void WriteMethod(Method method)
        {
            json.WriteString("method", method.Name);
            json.WriteFinite("order", method.Order);
        }
    });
}
