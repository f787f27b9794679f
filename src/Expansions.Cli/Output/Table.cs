using System.Globalization;

namespace Expansions.Cli;

/// <summary>Rows of text, written as aligned columns or as CSV.</summary>
internal sealed class Table(params string[] headings)
{
    private readonly List<string[]> rows = [headings];

    /// <summary>A number for a cell: to so many digits, or in full; empty for none.</summary>
    public static string Number(double? value, int digits = 0) => value switch
    {
        null => "",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        { } number => number.ToString(digits == 0 ? "R" : "G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture).Replace('E', 'e'),
    };

    public void Add(params string[] cells) => rows.Add(cells);

    /// <summary>Plain columns, never wrapped or coloured, so that they read the same in a pipe.</summary>
    public void WriteText(TextWriter output)
    {
        int[] widths = [.. headings.Select((_, column) => rows.Max(row => column < row.Length ? row[column].Length : 0))];
        foreach (var row in rows) output.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    public void WriteCsv(TextWriter output)
    {
        foreach (var row in rows) output.WriteLine(string.Join(',', row.Select(CsvCell)));
    }

    private static string CsvCell(string cell)
    {
        // A spreadsheet would run text that starts like a formula; an apostrophe keeps it text.
        if (cell is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] and not "-inf" && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            cell = "'" + cell;
        return cell.AsSpan().ContainsAny(",\"\n\r") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }
}
