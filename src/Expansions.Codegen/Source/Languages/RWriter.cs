namespace Expansions.Codegen;

/// <summary>Base R. Arguments are recycled, so any of them may be a vector. Helpers are local, and start with a dot as no symbol can.</summary>
internal sealed class RWriter : SourceWriter
{
    private const string Choose = """
          # Unlike ifelse, this recycles a short test, and takes the second arm where the test is NA.
          .choose <- function(test, yes, no) {
            n <- max(length(test), length(yes), length(no))
            result <- rep_len(no, n)
            chosen <- which(rep_len(test, n))
            result[chosen] <- rep_len(yes, n)[chosen]
            result
          }
        """;

    private const string Residual = """
          # a*b + c without rounding the product: Dekker's split into halves of 26 bits.
          .residual <- function(a, b, c) {
            product <- a * b
            a_high <- 134217729 * a - (134217729 * a - a)
            b_high <- 134217729 * b - (134217729 * b - b)
            a_low <- a - a_high
            b_low <- b - b_high
            (product + c) + (((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low)
          }
        """;

    private static readonly Notation Notation = new()
    {
        Number = Number,
        Call = operation => operation switch
        {
            Operation.Abs => "abs({0})",
            Operation.Sqrt => "suppressWarnings(sqrt({0}))",
            Operation.Floor => "floor({0})",
            Operation.Round => "round({0})",
            Operation.PowerOfTwo => "2^({0})",
            Operation.Exponent => "floor(log2(abs({0})))",
            // The kernels flip by a point, where either sign will do for a zero.
            Operation.FlipSign => "((1 - 2 * ({1} < 0)) * ({0}))",
            Operation.Residual => ".residual({0}, {1}, {2})",
            Operation.IfLess or Operation.IfRarelyLess => ".choose({0} < {1}, {2}, {3})",
            _ => null,
        },
        Assignment = "{0} <- {1}",
    };

    protected override string CommentMark => "#";

    protected override string Reserved =>
        "if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_complex_ NA_character_";

    protected override string Taken =>
        "abs c floor length lengths list log2 max numeric rep_len return round scan sqrt suppressWarnings switch vector which";

    protected override void WriteCode(string name)
    {
        var (body, table) = Tabulate(origin: 1);
        Line("# Constants are hexadecimal, since R does not always read a decimal as the nearest double.");
        Line($"\n{name} <- function({string.Join(", ", Arguments)}) {{");
        if (Uses(Routine, Operation.IfLess, Operation.IfRarelyLess)) Line(Choose);
        if (Uses(Routine, Operation.Residual)) Line(Residual);
        Lines(2, Arguments.Select(argument => $"{argument} <- as.double({argument})"));
        Line($"  .lengths <- lengths(list({string.Join(", ", Arguments)}))");
        Line("  if (0 %in% .lengths) return(numeric(0))");
        Lines(2, Arguments.Select(argument => $"if (length({argument}) > 1) {argument} <- rep_len({argument}, max(.lengths))"));
        if (table is not null) WriteTable(table);
        var statements = new StatementWriter(body, Notation, i => i == 0 || table is null ? Arguments[i] : $".values[[{table.Outputs[i - 1]}]]");
        Lines(2, [.. statements.Lines, $"rep_len({statements.Results[0]}, max(.lengths))"]);
        Line("}");
    }

    private static string Number(double value)
    {
        if (!double.IsFinite(value) || (Math.Abs(value) < 1e9 && double.IsInteger(value * 64))) return Notation.Decimal(value, "Inf", "NaN");
        var (sign, exponent) = (value < 0 ? "-" : "", Math.ILogB(value));
        var digits = Notation.Fill("{0:x13}", BitConverter.DoubleToInt64Bits(Math.ScaleB(value, -exponent)) & ((1L << 52) - 1));
        return exponent < -960
            ? Notation.Fill("{0}(0x1.{1}p0 * 2^{2})", sign, digits, exponent)
            : Notation.Fill("{0}0x1.{1}p{2}", sign, digits, exponent);
    }

    private void WriteTable(InstructionTable table)
    {
        Line("  # The coefficients, as a table. Each row is an operation, the place of its result, and those of its operands.");
        Line("  .code <- scan(quiet = TRUE, text = \"");
        Lines(4, Rows(table.Code, 24).Select(row => row.Replace(",", "", StringComparison.Ordinal)));
        Line("  \")\n  .values <- list(");
        Lines(4, Rows(table.Constants.Select(Notation.Number).Concat(Arguments[1..]), 5, lastEnding: ""));
        Line(
            $"  )\n  length(.values) <- {table.Length}\n  .step <- 1\n  while (.step <= {table.Code.Count}) {{\n    .operation <- .code[.step]");
        Lines(4, table.Cases(Notation, ".values[[.code[.step + {0}]]]").SelectMany((c, i) => new[]
        {
            $"{(i == 0 ? "if" : "} else if")} (.operation == {c.Number}) {{", $"  .values[[.code[.step + 1]]] <- {c.Value}", $"  .step <- .step + {c.Length}",
        }));
        Line("    }\n  }");
    }
}
