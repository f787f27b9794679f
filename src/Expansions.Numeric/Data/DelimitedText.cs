using System.Text;
using CsvHelper;

namespace Expansions.Numeric;

/// <summary>CSV, TSV, columns aligned with spaces, and one value a line.</summary>
internal static class DelimitedText
{
    /// <summary>The most bytes in one row.</summary>
    public const int MaxRowBytes = 1 << 20;

    public static DataColumn Read(Stream stream, DataReading reading)
    {
        if (reading.Options.Sheet is not null) throw reading.Error("this is a text file, which has no sheets; leave the sheet option out");
        if (stream.Length > DataFile.MaxRows && !(reading.Options.Rows?.Last <= DataFile.MaxRows) && CountLines(stream) > DataFile.MaxRows)
            throw reading.TooManyRows();
        var encoding = TextEncoding.Detect(stream, reading);
        List<DataRow> Head(string trial) => TableLayout.Head(Rows(stream, encoding, trial, reading, strict: false), reading.Options);
        var separator = reading.Options.Separator ?? SeparatorChoice.Find(Head, reading);
        return ColumnReader.Read(Rows(stream, encoding, separator, reading, strict: true), separator, reading);
    }

    /// <summary>A count of the line ends alone, so that too many are refused at once and not after reading up to the limit.</summary>
    private static int CountLines(Stream stream)
    {
        var buffer = new byte[1 << 16];
        int feeds = 0, returns = 0;
        for (int count; (count = stream.Read(buffer)) > 0;)
            (feeds, returns) = (feeds + buffer.AsSpan(0, count).Count((byte)'\n'), returns + buffer.AsSpan(0, count).Count((byte)'\r'));
        return Math.Max(feeds, returns);
    }

    /// <summary>The rows under this separator. A trial of one is not strict, since quotes may pair up only under another.</summary>
    private static IEnumerable<DataRow> Rows(Stream stream, Encoding encoding, string separator, DataReading reading, bool strict)
    {
        stream.Position = 0;
        using var text = new StreamReader(stream, encoding, false, 1 << 16, leaveOpen: true);
        using var reader = CsvReader.Create(text, new CsvReaderOptions
        {
            Separator = separator switch { "tab" => '\t', "space" => ' ', "none" => '\u001F', _ => separator[0] },
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = separator != "space",
            TrackLineNumbers = true,
            MaxRecordSize = MaxRowBytes,

            // A stray quote inside a cell (5" pipe) is harmless. One that opens a cell and never closes swallows the rows below.
            OnMalformedRecord = bad =>
            {
                if (strict && bad.RawRecord.AsSpan().TrimEnd().ContainsAny('\r', '\n'))
                    throw reading.Error((int)bad.LineNumber, "a quotation mark opens a cell and does not close it; close it or remove it");
            },
        });

        for (var number = 0; Advance(number);)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            number = (int)reader.LineNumber;
            var cells = new string[reader.FieldCount];
            for (var i = 0; i < cells.Length; i++) cells[i] = Cell.Trim(reader.GetString(i));
            yield return new(number, separator == "space" ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
        }

        bool Advance(int number)
        {
            try
            {
                return reader.Read();
            }
            catch (CsvFormatException)
            {
                if (!strict) return false;
                throw reading.Error(number + 1,
                    $"the row passes the limit of {MaxRowBytes >> 20} MB; put one record on each line, and close every quotation mark");
            }
        }
    }
}
