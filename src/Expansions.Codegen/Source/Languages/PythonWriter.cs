namespace Expansions.Codegen;

/// <summary>Python with NumPy. Arguments broadcast, so any of them may be an array.</summary>
internal sealed class PythonWriter : SourceWriter
{
    private const string Residual = """"


        def _residual(a, b, c):
            """a*b + c without rounding the product: Dekker's split into halves of 26 bits."""
            product, a_split, b_split = a * b, 134217729.0 * a, 134217729.0 * b
            a_high, b_high = a_split - (a_split - a), b_split - (b_split - b)
            a_low, b_low = a - a_high, b - b_high
            return (product + c) + (((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low)
        """";

    private static readonly Notation Notation = new()
    {
        Number = value => Notation.Decimal(value, "np.inf", "np.nan"),
        Call = operation => operation switch
        {
            Operation.Abs => "np.abs({0})",
            Operation.Sqrt => "np.sqrt({0})",
            Operation.Floor => "np.floor({0})",
            Operation.Round => "np.rint({0})",
            Operation.PowerOfTwo => "np.exp2({0})",
            Operation.Exponent => "(np.frexp({0})[1] - 1.0)",
            Operation.FlipSign => "(np.copysign(1.0, {1}) * ({0}))",
            Operation.Residual => "_residual({0}, {1}, {2})",
            Operation.IfLess or Operation.IfRarelyLess => "np.where({0} < {1}, {2}, {3})",
            _ => null,
        },
        Assignment = "{0} = {1}",
    };

    protected override string CommentMark => "#";

    protected override string Reserved => """
        False None True and as assert async await break class continue def del elif else except finally for from global if import in is
        lambda nonlocal not or pass raise return try while with yield np code values step operation
        """;

    protected override string Taken => "";

    protected override void WriteCode(string name)
    {
        var (body, table) = Tabulate();
        Line("\nimport numpy as np");
        if (Uses(Routine, Operation.Residual)) Line(Residual);
        Line($"\n\ndef {name}({string.Join(", ", Arguments)}):");
        Line("    \"\"\"Takes numbers or arrays, which broadcast against one another.\"\"\"");
        Lines(4, Arguments.Select(argument => $"{argument} = np.asarray({argument}, dtype=np.float64)"));
        Line("    with np.errstate(all=\"ignore\"):");
        if (table is not null) WriteTable(table);
        var statements = new StatementWriter(body, Notation, i => i == 0 || table is null ? Arguments[i] : $"values[{table.Outputs[i - 1]}]");
        var unread = Arguments.Where((_, i) => !Routine.Reads(i)).Select(argument => $" + np.zeros({argument}.shape)");
        Lines(8, [.. statements.Lines, $"return np.array({statements.Results[0]}{string.Concat(unread)})[()]"]);
    }

    private void WriteTable(InstructionTable table)
    {
        Line("        # The coefficients, as a table. Each row is an operation, the place of its result, and those of its operands.");
        Line("        code = (");
        Lines(12, Rows(table.Code, 24));
        Line("        )\n        values = [");
        Lines(12, Rows(table.Constants.Select(Notation.Number).Concat(Arguments[1..]), 5));
        Line($"        ] + [0.0] * {table.Length - table.Constants.Count - Arguments.Length + 1}");
        Line($"        step = 0\n        while step < {table.Code.Count}:\n            operation = code[step]");
        Lines(12, table.Cases(Notation, "values[code[step + {0}]]").SelectMany((c, i) => new[]
        {
            $"{(i == 0 ? "if" : "elif")} operation == {c.Number}:", $"    values[code[step + 1]] = {c.Value}", $"    step += {c.Length}",
        }));
    }
}
