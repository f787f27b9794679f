using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>Reads .xlsx workbooks.</summary>
internal static class Workbook
{
    /// <summary>The most bytes of the parts that are held in memory whole: all but the sheets.</summary>
    public const int MaxSharedBytes = 128 << 20;

    /// <summary>The most cells, empty ones included, in the rectangle that a sheet spans.</summary>
    public const long MaxCells = 200_000_000;

    private const int FormatRows = 1 << 20, FormatColumns = 1 << 14;

    public static DataColumn Read(Stream stream, DataReading reading)
    {
        if (reading.Options.Separator is not null || reading.Options.Encoding is not null)
            throw reading.Error("this is a workbook, which has no separator and no code page; leave those options out");
        try
        {
            using var archive = new ZipArchive(new MeteredStream(stream, reading), ZipArchiveMode.Read);
            CheckUnpackedSize(archive, reading);

            // ExcelDataReader asks for Windows-1252 even where it does not use it.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var metered = new MeteredStream(stream, reading);
            using var book = ExcelReaderFactory.CreateOpenXmlReader(metered, new() { LeaveOpen = true });
            var sheet = book.ResultsCount == 1 && reading.Options.Sheet is null ? 0 : ChooseSheet(book, reading);
            return ColumnReader.Read(Rows(book, archive, sheet, reading), null, reading);
        }
        catch (Exception e) when (e is not (ExpansionsException or OperationCanceledException))
        {
            // The library has no exception type of its own for damage: whatever its parsing trips over comes through.
            throw reading.Error("the workbook is damaged; open it in a spreadsheet and save it again, or save it as CSV", e);
        }
    }

    /// <summary>The stated sizes bind: .NET stops inflating an entry at its stated size.</summary>
    private static void CheckUnpackedSize(ZipArchive archive, DataReading reading)
    {
        double Size(Func<string, bool> named) =>
            archive.Entries.Where(entry => named(entry.FullName.ToUpperInvariant())).Sum(entry => (double)(ulong)entry.Length);
        if (Size(name => name.EndsWith("WORKBOOK.XML", StringComparison.Ordinal)) == 0)
            throw reading.Error("this is a zip archive but not an .xlsx workbook; unpack it, or save it as .xlsx or CSV");
        if (Size(_ => true) > Limits.DataBytes) throw reading.TooLarge();
        var shared = Size(name => Path.GetFileName(name) is "SHAREDSTRINGS.XML" or "STYLES.XML" or "WORKBOOK.XML" or "WORKBOOK.XML.RELS");
        if (shared > MaxSharedBytes)
            throw reading.Error($"its text and styles pass the limit of {MaxSharedBytes >> 20} MB unpacked; save the column as CSV");
    }

    private static int ChooseSheet(IExcelDataReader book, DataReading reading)
    {
        var options = reading.Options;
        List<string> names = [];
        List<(int Index, bool HasColumn)> withNumbers = [];
        do
        {
            names.Add(book.Name);
            if (options.Sheet is not null) continue;
            var head = TableLayout.Head(CurrentRows(book, reading), options);
            var hasColumn = options.Column is { } column && DataOptions.Whole(column) is null
                && head.Exists(row => row.ColumnsNamed(column).Length > 0);
            if (head.Exists(row => row.HasNumber)) withNumbers.Add((names.Count - 1, hasColumn));
        }
        while (book.NextResult());

        int chosen;
        if (options.Sheet is { } wanted)
        {
            chosen = names.FindIndex(name => Cell.Fold(name) == Cell.Fold(wanted));
            if (chosen < 0) chosen = (DataOptions.Whole(wanted) ?? 0) - 1;
            if (chosen < 0 || chosen >= names.Count)
                throw reading.Error($"there is no sheet {Cell.Quote(wanted)}; the sheets are {Cell.QuoteAll(names)}");
        }
        else
        {
            var candidates = withNumbers.Exists(sheet => sheet.HasColumn) ? withNumbers.FindAll(sheet => sheet.HasColumn) : withNumbers;
            if (candidates.Count == 0) throw reading.Error("there are no numbers on any sheet");
            chosen = candidates[0].Index;
            if (candidates.Count > 1)
            {
                throw reading.Error(
                    $"{candidates.Count} sheets may be meant ({Cell.QuoteAll(candidates.Select(sheet => names[sheet.Index]))}); "
                    + $"choose one, as {options.Spell("sheet", Cell.Quote(names[chosen])[1..^1])}");
            }
        }

        reading.Sheet = names[chosen];
        return chosen;
    }

    private static IEnumerable<DataRow> Rows(IExcelDataReader book, ZipArchive archive, int sheet, DataReading reading)
    {
        book.Reset();
        for (var i = 0; i < sheet; i++) book.NextResult();
        using var errors = SheetErrors.Of(archive, sheet).GetEnumerator();
        var more = true;
        foreach (var row in CurrentRows(book, reading))
        {
            // The second pass over the sheet goes on only where a cell seems empty.
            var seemsEmpty = Array.IndexOf(row.Cells, null) >= 0;
            for (; seemsEmpty && more && errors.Current.Row <= row.Number; more = errors.MoveNext())
                if (errors.Current.Row == row.Number) row.Cells[errors.Current.Column] = errors.Current.Text;
            yield return row;
        }
    }

    private static IEnumerable<DataRow> CurrentRows(IExcelDataReader book, DataReading reading)
    {
        if (book.RowCount > FormatRows || book.FieldCount > FormatColumns || (long)book.RowCount * book.FieldCount > MaxCells)
        {
            throw reading.Error(
                $"sheet {Cell.Quote(book.Name)} spans {book.RowCount} rows and {book.FieldCount} columns, which passes the limit; "
                + "delete what lies outside the table, or save it as CSV");
        }

        for (var number = 1; number <= FormatRows && book.Read(); number++)
        {
            var cells = new object?[book.FieldCount];
            for (var i = 0; i < cells.Length; i++)
                cells[i] = book.GetValue(i) switch { string text => Cell.Trim(text), int whole => (double)whole, var other => other };
            yield return new(number, cells);
        }
    }

    /// <summary>
    /// A view of the file with a position of its own. It lets the library's long passes be cancelled, and stops a workbook whose
    /// sheets all point to one large part.
    /// </summary>
    private sealed class MeteredStream(Stream inner, DataReading reading) : Stream
    {
        private long allowance = 12 * inner.Length + (1 << 20);

        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => inner.Length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            inner.Position = Position;
            var read = inner.Read(buffer, offset, count);
            Position += read;
            return (allowance -= read) < 0 ? throw reading.TooLarge() : read;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = offset + origin switch { SeekOrigin.Current => Position, SeekOrigin.End => Length, _ => 0 };

        public override void Flush()
        {
        }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
