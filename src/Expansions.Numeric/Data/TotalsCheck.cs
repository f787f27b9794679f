namespace Expansions.Numeric;

/// <summary>Looks for totals among the values of a sample, where one would pass for the largest claim.</summary>
internal sealed class TotalsCheck(DataReading reading)
{
    private const string Labels =
        " TOTAL TOTALS SUBTOTAL SUB-TOTAL GRAND SUM AVERAGE MEAN SUMME GESAMT GESAMTSUMME ZWISCHENSUMME INSGESAMT TOTAAL TOTALE"
        + " TOTALT SUMA SUMMA SOMME SOMA RAZEM CELKEM YHTEENSÄ TOPLAM ИТОГО ВСЕГО 合计 总计 合計 小計 總計 합계 ";

    private const int FewLabels = 4;

    // A loss may be described as "total", so a label is believed only with the arithmetic or the position of a total.
    private readonly List<(int Index, int Row, string Label)> labelled = [];
    private int firstRow, lastRow;
    private bool lastStandsAlone;

    /// <summary>Notes the row whose value is at this index of the column.</summary>
    public void Add(DataRow row, int index)
    {
        (firstRow, lastRow) = (index == 0 ? row.Number : firstRow, row.Number);
        var filled = 0;
        foreach (var cell in row.Cells)
        {
            if (Cell.IsEmpty(cell)) continue;
            if (++filled <= 2 && cell is string text && labelled.Count < FewLabels && IsLabel(text))
                labelled.Add((index, row.Number, text));
        }

        lastStandsAlone = filled == 1 && row.Cells.Length > 1;
    }

    public void Check(double[] values)
    {
        foreach (var (index, row, label) in labelled)
        {
            var addsUp = IsSum(values[index], index == 0 ? values.AsSpan(1) : values.AsSpan(0, index), 1e-3, least: 2);
            if (addsUp || (index == values.Length - 1 && labelled.Count < FewLabels))
                throw reading.Error(row, Doubt($"{Cell.Quote(label)} marks a totals row", row));
        }

        if (labelled.Count > 0)
            reading.Note(labelled[0].Row,
                Doubt($"this row is labelled {Cell.Quote(labelled[0].Label)} and was read as a value", labelled[0].Row));
        if (!IsSum(values[^1], values.AsSpan(..^1), 1e-12, least: 3)) return;

        // Among a few small whole numbers this happens by chance.
        var doubt = Doubt("the last value is the sum of the others, as in a totals row", lastRow);
        if (values.Length > 6 || lastStandsAlone || values[^1] > 100 || !double.IsInteger(values[^1])) throw reading.Error(lastRow, doubt);
        reading.Note(lastRow, doubt);
    }

    private static bool IsLabel(string text)
    {
        if (text.Length > 30 || !char.IsLetter(text[0])) return false;
        var word = text.AsSpan(0, text.AsSpan().IndexOfAny(' ', ':') is >= 0 and var end ? end : text.Length);
        foreach (var label in Labels.AsSpan().Split(' '))
            if (word.Equals(Labels.AsSpan(label), StringComparison.OrdinalIgnoreCase)) return true;
        return false;
    }

    private static bool IsSum(double total, ReadOnlySpan<double> parts, double tolerance, int least)
    {
        var (sum, nonzero) = (0.0, 0);
        foreach (var part in parts)
        {
            sum += part;
            if (part != 0) nonzero++;
        }

        return nonzero >= least && total != 0 && Math.Abs(total - sum) <= (tolerance + 1e-16 * parts.Length) * Math.Abs(total);
    }

    private string Doubt(string cause, int row)
    {
        var without = row == firstRow ? $"{row + 1}-" : row == lastRow ? $"{firstRow}-{row - 1}" : $"{firstRow}-{row - 1},{row + 1}-";
        return $"{cause}; leave it out with {reading.Options.Spell("rows", without)}, "
            + $"or keep it with {reading.Options.Spell("rows", $"{firstRow}-")}";
    }
}
