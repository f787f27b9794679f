namespace Expansions.Numeric;

/// <summary>
/// Collects a column's numbers, which must share one decimal mark and one unit. A value such as 1.234 waits until another
/// value shows which mark the column uses.
/// </summary>
/// <param name="reading">The file.</param>
/// <param name="pointIsUsual">Whether the format speaks for a decimal point, as commas between the cells do.</param>
internal sealed class ColumnValues(DataReading reading, bool pointIsUsual)
{
    private readonly DataOptions options = reading.Options;
    private readonly List<double> values = [];
    private readonly List<(int Index, double WithComma)> undecided = [];
    private char? mark = reading.Options.Decimal;
    private Witness? markWitness, firstUndecided, unitWitness, bareWitness;
    private string? unit;
    private bool undecidedHasComma;

    public int Count => values.Count;

    public void Add(WrittenNumber number, int row, object? cell)
    {
        var (point, comma) = (number.WithPoint, number.WithComma);
        if ((double.IsInfinity(point) || double.IsInfinity(comma)) && !options.ArePoints)
            throw reading.Error(row, $"{Cell.Quote(cell)} is not a finite number; correct it, "
                + $"or skip such cells with {options.Spell("missing", Cell.Quote(cell)[1..^1])}");
        CheckUnit(number.Unit, row, cell);
        if (double.IsNaN(point) || double.IsNaN(comma))
        {
            Settle(double.IsNaN(point) ? ',' : '.', row, cell);
        }
        else if (point != comma && mark is null)
        {
            var hasComma = Cell.Text(cell).AsSpan().ContainsAny(',', '，');
            if (firstUndecided is null || (hasComma && !undecidedHasComma)) firstUndecided = new(row, cell);
            undecidedHasComma |= hasComma;
            undecided.Add((values.Count, comma));
        }

        values.Add(mark == ',' ? comma : point);
    }

    public double[] Finish()
    {
        if (mark is not null || firstUndecided is not { } open || (pointIsUsual && !undecidedHasComma)) return [.. values];
        var number = WrittenNumber.Parse(Cell.Text(open.Cell));
        string Reading(double value, char with) => FormattableString.Invariant($"{value} with {options.Spell("decimal", with)}");
        var choice = $"{Cell.Quote(open.Cell)} is {Reading(number.WithPoint, '.')} and {Reading(number.WithComma, ',')}";
        if (!options.ArePoints || undecidedHasComma)
            throw reading.Error(open.Row, $"{choice}, and no other value shows which is meant; give one of the two");
        reading.Note(open.Row, $"{choice}; the first was taken");
        return [.. values];
    }

    private void Settle(char needed, int row, object? cell)
    {
        if (mark == needed) return;
        if (mark is not null)
        {
            throw reading.Error(row, markWitness is null
                ? $"{Cell.Quote(cell)} is not a number with {options.Spell("decimal", mark)}; correct the cell or the option"
                : $"{Cell.Quote(cell)} needs the decimal mark '{needed}', but {markWitness} needs '{mark}'; "
                + "write the whole column one way");
        }

        (mark, markWitness) = (needed, new(row, cell));
        if (needed == ',')
            foreach (var (index, withComma) in undecided) values[index] = withComma;
    }

    /// <summary>
    /// Accountants mark only some cells with the currency, so a bare number goes with any currency, but not with a percentage.
    /// </summary>
    private void CheckUnit(string? found, int row, object? cell)
    {
        if (found is null) bareWitness ??= new(row, cell);
        else if (unit is null) (unit, unitWitness) = (found, new(row, cell));
        var other = found is not null && found != unit ? unitWitness
            : unit == "%" && bareWitness is not null && !options.ArePoints ? (found is null ? unitWitness : bareWitness)
            : null;
        if (other is not null)
            throw reading.Error(row, $"{Cell.Quote(cell)} and {other} are in different units; convert the column to one");
    }

    /// <summary>The cell that first showed something about the column.</summary>
    private sealed record Witness(int Row, object? Cell)
    {
        public override string ToString() => $"{Numeric.Cell.Quote(Cell)} in row {Row}";
    }
}
