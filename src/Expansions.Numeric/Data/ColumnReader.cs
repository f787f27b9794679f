namespace Expansions.Numeric;

/// <summary>Turns the rows of a table into one column of numbers, in one pass.</summary>
internal sealed class ColumnReader(TableLayout layout, string? separator, DataReading reading)
{
    private readonly DataOptions options = reading.Options;
    private readonly ColumnValues values = new(reading, pointIsUsual: separator == ",");
    private readonly TotalsCheck totals = new(reading);
    private Tally empty, missing, shortRows, blankRows;

    /// <param name="rows">The table. It is enumerated twice, the first time only as far as its head.</param>
    /// <param name="separator">The separator of a text file; null for a workbook, whose cells cannot slip between columns.</param>
    /// <param name="reading">The file.</param>
    public static DataColumn Read(IEnumerable<DataRow> rows, string? separator, DataReading reading)
    {
        var head = TableLayout.Head(rows, reading.Options);
        if (head is [{ Width: > 1 } only] && reading.Options is { Column: null, Header: null }
            && only.Cells.All(cell => Cell.IsEmpty(cell) || Cell.IsNumber(cell)))
        {
            // A lone row of numbers is a list.
            rows = head = [.. only.Cells.Where(cell => !Cell.IsEmpty(cell)).Select(cell => new DataRow(only.Number, [cell]))];
            if (!reading.Options.ArePoints) reading.Note(only.Number, $"read the only row as a list of {head.Count} values");
        }

        return new ColumnReader(TableLayout.Find(head, reading), separator, reading).Read(rows);
    }

    private DataColumn Read(IEnumerable<DataRow> rows)
    {
        var lastWanted = options.Rows?.Last ?? int.MaxValue;
        foreach (var row in rows)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            if (row.Number > lastWanted) break;
            if (row.Number > DataFile.MaxRows) throw reading.TooManyRows();
            if (row.Number > (layout.Header?.Number ?? 0) && options.Rows?.Contains(row.Number) != false && !row.IsDecoration) Take(row);
        }

        var column = layout.Name is null ? $"column {layout.Column + 1}" : $"column {Cell.Quote(layout.Name)}";
        if (values.Count == 0) throw reading.Error($"there are no numbers in {column}");
        var result = values.Finish();
        if (options.Rows is null && !options.ArePoints) totals.Check(result);
        if (empty.Count > 0) reading.Note(null, $"skipped {empty.Of("empty cell")} of {column} ({empty.Where})");
        if (missing.Count > 0)
            reading.Note(null, $"skipped {missing.Of("cell")} of {column} marked {Cell.Quote(options.Missing)} ({missing.Where})");
        if (shortRows.Count > 0)
            reading.Note(null, $"read {shortRows.Of("row")} with fewer cells than the table has columns ({shortRows.Where})");
        return new(result, layout.Name, reading.Notes);
    }

    private void Take(DataRow row)
    {
        var cell = row[layout.Column];
        if (row.Width == 0)
        {
            // In a single column, a blank line is an empty cell, unless it is before the table or after it.
            if (layout.Width == 1 && (values.Count > 0 || layout.Header is not null)) blankRows = blankRows.And(new(1, row.Number));
            return;
        }

        (empty, blankRows) = (empty.And(blankRows), default);
        if (separator is not null) CheckWidth(row);
        if (Cell.IsEmpty(cell))
        {
            empty = empty.And(new(1, row.Number));
        }
        else if (options.Missing is { } mark && string.Equals(Cell.Text(cell), mark.Trim(), StringComparison.OrdinalIgnoreCase))
        {
            missing = missing.And(new(1, row.Number));
        }
        else
        {
            WrittenNumber? number = cell is double value ? new(value, value, null) : cell is string text ? WrittenNumber.Parse(text) : null;
            if (number is not { IsNumber: true }) throw reading.Error(row.Number, NotANumber(row, cell));
            totals.Add(row, values.Count);
            values.Add(number.Value, row.Number, cell);
        }
    }

    /// <summary>A separator too many or too few moves every later cell into another column.</summary>
    private void CheckWidth(DataRow row)
    {
        if (row.Width > layout.Width || (separator == "space" && row.Width < layout.Width))
        {
            throw reading.Error(row.Number,
                $"this row has {row.Width} cells where the table has {layout.Width}; put quotes round a cell that holds "
                + "the separator, give every column a heading, "
                + $"or name the right separator (it was read with {options.Spell("separator", separator!)})");
        }

        if (row.Cells.Length < (layout.Header?.Width ?? layout.Width) && !Cell.IsEmpty(row[layout.Column]))
            shortRows = shortRows.And(new(1, row.Number));
    }

    private string NotANumber(DataRow row, object? cell)
    {
        var what = cell is DateTime or TimeSpan ? "is formatted as a date or a time, not as a number" : "is not a number";
        var place = layout.Name is null ? "" : $" in column {Cell.Quote(layout.Name)}";
        var first = (layout.Header?.Number ?? 0) + 1;
        var cure = Cell.IsMissingMark(cell) ? $"skip such cells with {options.Spell("missing", Cell.Text(cell))}"
            : Cell.Text(cell).AsSpan().Contains('\uFFFD') ? $"name the code page, as {options.Spell("encoding", "windows-1252")}"
            : values.Count == 0 ? $"start below it with {options.Spell("rows", $"{row.Number + 1}-")}"
            : $"leave it out with {options.Spell("rows", $"{Math.Min(first, row.Number - 1)}-{row.Number - 1},{row.Number + 1}-")}";
        return $"{Cell.Quote(cell)}{place} {what}; correct it, or {cure}";
    }

    /// <summary>How often something happened, and in which row first.</summary>
    private readonly record struct Tally(int Count, int FirstRow)
    {
        public string Where => Count == 1 ? $"row {FirstRow}" : $"the first in row {FirstRow}";

        public Tally And(Tally later) => new(Count + later.Count, Count == 0 ? later.FirstRow : FirstRow);

        public string Of(string noun) => $"{Count} {noun}{(Count == 1 ? "" : "s")}";
    }
}
