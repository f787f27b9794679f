using System.Globalization;
using System.Text;

namespace Expansions.Numeric;

/// <summary>One row of a table, numbered from 1 as an editor or a spreadsheet shows it.</summary>
/// <param name="Number">The row's number.</param>
/// <param name="Cells">Trimmed text; from a workbook also numbers, dates, truth values and nulls.</param>
internal sealed record DataRow(int Number, object?[] Cells)
{
    /// <summary>The position of the last cell that is not empty, from 1.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !Cell.IsEmpty(cell)) + 1;

    public bool HasNumber => Array.Exists(Cells, Cell.IsNumber);

    /// <summary>Whether this is a comment, a code fence or a ruled line, which no table counts as data.</summary>
    public bool IsDecoration =>
        this[0] is string first && (first.StartsWith("# ", StringComparison.Ordinal) || first.StartsWith("```", StringComparison.Ordinal))
        || (Width > 0 && Array.TrueForAll(Cells, cell => Cell.IsEmpty(cell) || Cell.IsRule(cell)));

    public object? this[int column] => column < Cells.Length ? Cells[column] : null;

    /// <summary>The columns whose cell here is this name.</summary>
    public int[] ColumnsNamed(string name)
    {
        var folded = Cell.Fold(name);
        return [.. Enumerable.Range(0, Cells.Length)
            .Where(column => !Cell.IsEmpty(Cells[column]) && Cell.Fold(Cell.Text(Cells[column])) == folded)];
    }
}

/// <summary>What the cells of a <see cref="DataRow"/> hold.</summary>
internal static class Cell
{
    public static bool IsEmpty(object? cell) => cell is null or "";

    public static bool IsNumber(object? cell) => cell is double || (cell is string text && WrittenNumber.Parse(text).IsNumber);

    /// <summary>Whether this is one of the usual ways to write that a value is absent.</summary>
    public static bool IsMissingMark(object? cell) => cell is string { Length: < 9 } text
        && (text.ToUpperInvariant() is "NA" or "N/A" or "N.A." or "NAN" or "NULL" or "NONE" or "-" or "–" or "." or "?" or "#N/A"
            || text is ['#', .., '!' or '?']);

    public static bool IsRule(object? cell) => cell is string { Length: > 2 } text && !text.AsSpan().ContainsAnyExcept("-=:");

    public static string Text(object? cell) => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";

    /// <summary>Drops white space, padding, byte-order marks and the end-of-file mark of DOS from both ends.</summary>
    public static string Trim(string text) => text.Trim().Trim(['\0', '\uFEFF', '\u200B', '\u200E', '\u200F', '\u001A']).Trim();

    /// <summary>A name without what people do not see as a difference: case, spacing, Unicode form, a comment sign before it.</summary>
    public static string Fold(string name)
    {
        // Normalizing throws on text that is not valid Unicode.
        if (!Ascii.IsValid(name))
            name = string.Concat(name.EnumerateRunes().Where(rune => (rune.Value & 0xFFFE) != 0xFFFE)).Normalize(NormalizationForm.FormKC);
        var words = name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words is ["#", _, ..] ? words[1..] : words).ToUpperInvariant();
    }

    /// <summary>A cell for a message: short, on one line, and with nothing that a terminal would obey.</summary>
    public static string Quote(object? cell)
    {
        var text = Text(cell);
        var shown = string.Concat(text.EnumerateRunes().Take(40).Select(rune => Rune.IsControl(rune) ? new Rune('?') : rune));
        return text.Length > 40 ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>The first few of some cells, for a message.</summary>
    public static string QuoteAll(IEnumerable<object?> cells)
    {
        string[] shown = [.. cells.Where(cell => !IsEmpty(cell)).Take(13).Select(Quote)];
        return string.Join(", ", shown.Length > 12 ? [.. shown[..12], "..."] : shown);
    }
}
