using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>Where the numbers stand in a table: below which header, and in which column.</summary>
/// <param name="Header">The row of names, if there is one.</param>
/// <param name="Column">The column, from 0.</param>
/// <param name="Width">How many cells a row should have.</param>
internal sealed record TableLayout(DataRow? Header, int Column, int Width)
{
    private const int HeadRows = 200;

    public string? Name => Header is null || Cell.IsEmpty(Header[Column]) ? null : Cell.Text(Header[Column]);

    /// <summary>The rows that decide the layout: the first that are not empty, and the first of those that the options point to.</summary>
    public static List<DataRow> Head(IEnumerable<DataRow> rows, DataOptions options)
    {
        const int MostCells = 1 << 21;
        var start = Math.Max(options.Header ?? 0, options.Rows?.First ?? 0);
        List<DataRow> head = [];
        int cells = 0, wanted = 0;
        foreach (var row in rows)
        {
            if (row.Number > DataFile.MaxRows || cells > MostCells || wanted == HeadRows) break;
            if (row.Width == 0 || (row.Number < start && head.Count >= HeadRows && row.Number != options.Header)) continue;
            head.Add(row);
            cells += row.Cells.Length;
            if (row.Number >= start) wanted++;
        }

        return head;
    }

    public static TableLayout Find(List<DataRow> head, DataReading reading)
    {
        var options = reading.Options;
        if (head.Count == 0) throw reading.Error("there are no numbers: it is empty");
        var header = options.Header switch
        {
            null => NamedHeader(head, options.Column) ?? HeaderAboveNumbers(head, options),
            0 => null,
            var number => head.Find(row => row.Number == number)
                ?? throw reading.Error(number.Value, "this row is empty or past the end, so it is not the header; check its number"),
        };
        var body = head.FindAll(row => row.Number > (header?.Number ?? 0) && !row.IsDecoration
            && options.Rows?.Contains(row.Number) != false);
        if (body.Count == 0)
            throw reading.Error(options.Rows is not null
                ? "there are no numbers in the rows chosen"
                : $"there are no numbers below the header in row {header?.Number ?? 1}");

        var width = header?.Cells.Length ?? body.CountBy(row => row.Cells.Length).MaxBy(count => count.Value).Key;
        var column = options.Column is { } name ? Chosen(name, header, body, reading) : OnlyColumn(header, body, reading);
        var layout = new TableLayout(header, column, width);
        if (options.Header is null && options.Rows is null) layout.NoteDoubts(head, body[0], reading);
        return layout;
    }

    /// <summary>The fullest row that holds the name, since a title may repeat it. A small whole number is a position instead.</summary>
    private static DataRow? NamedHeader(List<DataRow> head, string? name)
    {
        if (name is null || DataOptions.Whole(name) <= head.Max(row => row.Width)) return null;

        // A larger one, such as a year, may head a column only in the first row of the table's full width.
        var candidates = DataOptions.Whole(name) is null ? head : head.GetRange(head.IndexOf(head.MaxBy(row => row.Width)!), 1);
        return candidates.Where(row => row.ColumnsNamed(name).Length > 0).MaxBy(row =>
            (row.Cells.Count(cell => !Cell.IsEmpty(cell)),
                Cell.IsNumber(head.Find(next => next.Number > row.Number)?[row.ColumnsNamed(name)[0]])));
    }

    /// <summary>The last row without a number above the first row of numbers that has the usual width.</summary>
    private static DataRow? HeaderAboveNumbers(List<DataRow> head, DataOptions options)
    {
        var numbered = head.FindAll(row => row.HasNumber && !row.IsDecoration && options.Rows?.Contains(row.Number) != false);
        if (numbered.Count == 0) return head[0];
        var width = numbered.CountBy(row => row.Width).MaxBy(count => (count.Value, count.Key)).Key;
        var first = numbered.Find(row => row.Width >= width)!;
        var above = head.FindAll(row => row.Number < first.Number && !row.HasNumber && !row.IsDecoration && row.Width >= width - 1
            && !(row.Width == 1 && Cell.IsMissingMark(row[0])));

        // Right below a heading, "about 12" is a bad value and not a second heading.
        if (width == 1 && above is [.., var heading, var next] && next.Number == heading.Number + 1 && HasDigit(next[0])
            && !HasDigit(heading[0]))
            return heading;
        return above.FindLast(row => row.Width >= width) ?? above.FindLast(row => row.Width > 1);
    }

    private static bool HasDigit(object? cell) => Cell.Text(cell).Any(char.IsDigit);

    private static int Chosen(string name, DataRow? header, List<DataRow> body, DataReading reading)
    {
        var options = reading.Options;
        var named = header?.ColumnsNamed(name) ?? [];
        if (named.Length > 1 && Array.FindAll(named, column => Cell.Text(header![column]) == name) is [var sameCase]) return sameCase;
        if (named is [var only]) return only;
        if (named.Length > 1)
        {
            throw reading.Error(header!.Number, $"{named.Length} columns are named {Cell.Quote(name)}; choose by position, as "
                + $"{options.Spell("column", named[0] + 1)} or {options.Spell("column", named[1] + 1)}");
        }

        var width = Math.Max(header?.Width ?? 0, body.Max(row => row.Width));
        if (DataOptions.Whole(name) is { } position)
            return position >= 1 && position <= width
                ? position - 1
                : throw reading.Error($"there is no column {position}; they run from 1 to {width}");
        if (header is null)
            throw reading.Error(
                $"there is no column {Cell.Quote(name)}, and no header row; choose by position, as {options.Spell("column", 1)}");
        var nearest = Spelling.Nearest(name[..Math.Min(name.Length, 100)],
            header.Cells.Take(1000).Select(Cell.Text).Where(text => text.Length is > 0 and < 100));
        throw reading.Error(header.Number,
            $"there is no column {Cell.Quote(name)}; did you mean {Cell.Quote(nearest)}? The columns are {Cell.QuoteAll(header.Cells)}");
    }

    private static int OnlyColumn(DataRow? header, List<DataRow> body, DataReading reading)
    {
        int[] Columns(Func<object?, bool> test) =>
            [.. body.SelectMany(row => Enumerable.Range(0, row.Cells.Length).Where(i => test(row[i]))).Distinct().Order()];
        object Label(int column) => Cell.IsEmpty(header?[column]) ? column + 1 : Cell.Quote(header![column])[1..^1];

        int[] numeric = Columns(Cell.IsNumber), filled = Columns(cell => !Cell.IsEmpty(cell));
        if (filled.Length == 1 && !(header?.Cells.Count(cell => !Cell.IsEmpty(cell)) > 1)) return filled[0];
        if (numeric.Length == 0)
            throw reading.Error(body[0].Number, $"no column holds numbers: this row has {Cell.QuoteAll(body[0].Cells)}");
        if (numeric.Length > 1)
        {
            throw reading.Error((header ?? body[0]).Number,
                $"{numeric.Length} columns hold numbers ({Cell.QuoteAll(numeric.Select(Label))}); "
                + $"choose one, as {reading.Options.Spell("column", Label(numeric[^1]))}");
        }

        reading.Note(null, $"read the only column of numbers; {reading.Options.Spell("column", Label(numeric[0]))} confirms it");
        return numeric[0];
    }

    /// <summary>Says so where a header that was found, not given, may have cost a value or added one.</summary>
    private void NoteDoubts(List<DataRow> head, DataRow first, DataReading reading)
    {
        var options = reading.Options;
        if (Header is null)
        {
            if (Width > 1 && Array.Exists(first.Cells, cell => !Cell.IsEmpty(cell) && !Cell.IsNumber(cell)))
                reading.Note(first.Number, $"found no header, so this row is data; say {options.Spell("header", 0)}, "
                    + $"or {options.Spell("header", first.Number)} if it is one");
        }
        else if (head.Find(row => row.Number < Header.Number && Cell.IsNumber(row[Column]) && !row.IsDecoration) is { } skipped)
        {
            reading.Note(skipped.Number, $"skipped {Cell.Quote(skipped[Column])}, which is above the header; "
                + $"{options.Spell("header", Header.Number)} confirms that");
        }
        else if (options.Column is null && Name is { } name && HasDigit(name))
        {
            reading.Note(Header.Number,
                $"took {Cell.Quote(name)} for a heading, not a value; {options.Spell("header", Header.Number)} confirms that");
        }
    }
}
