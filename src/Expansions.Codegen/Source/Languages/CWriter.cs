namespace Expansions.Codegen;

/// <summary>C99. The file also compiles as C++, so its keywords are avoided too.</summary>
internal sealed class CWriter : SourceWriter
{
    private static readonly Notation Notation = new()
    {
        Number = value => Notation.Decimal(value, "HUGE_VAL", "(double)NAN"),
        Call = operation => operation switch
        {
            Operation.Abs => "fabs({0})",
            Operation.Sqrt => "sqrt({0})",
            Operation.Floor => "floor({0})",
            Operation.Round => "rint({0})",
            Operation.PowerOfTwo => "exp2({0})",
            Operation.Exponent => "logb({0})",
            Operation.FlipSign => "(copysign(1.0, {1}) * ({0}))",
            Operation.Residual => "fma({0}, {1}, {2})",
            Operation.IfLess or Operation.IfRarelyLess => "({0} < {1} ? {2} : {3})",
            _ => null,
        },
        Assignment = "const double {0} = {1};",
        Branch = ("if ({0} < {1})", "double {0} = {1};", "{0} = {1};"),
    };

    protected override string CommentMark => "//";

    protected override string Reserved => """
        alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class compl concept const
        const_cast consteval constexpr constinit continue co_await co_return co_yield decltype default delete do double dynamic_cast else
        enum explicit export extern false float for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr
        operator or or_eq private protected public register reinterpret_cast requires restrict return short signed sizeof static
        static_assert static_cast struct switch template this thread_local throw true try typedef typeid typename typeof typeof_unqual
        union unsigned using virtual void volatile wchar_t while xor xor_eq
        errno i386 linux math_errhandling sun unix fabs sqrt floor rint exp2 logb fma copysign code constants values step
        """;

    protected override string Taken => MathLibrary + " " + string.Join(' ', Words(MathLibrary).SelectMany(name => new[] { name + "f", name + "l" })) + """
         main double_t float_t signgam fpclassify isfinite isgreater isgreaterequal isless islessequal islessgreater isnormal isunordered
        std abort abs alloca bcmp bcopy bzero calloc cabs carg cexp cimag clog conj cpow creal csqrt div exit ffs fork fprintf fputc fputs
        free fscanf fwrite index isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit
        labs llabs malloc memchr memcmp memcpy memmove memset printf putc putchar puts rand realloc rindex scanf snprintf sprintf sscanf
        strcat strchr strcmp strcpy strdup strlen strncmp strncpy strstr time toascii tolower toupper
        """;

    private static string MathLibrary => """
        acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh drem erf erfc exp exp10 exp2 expm1 fabs fdim finite floor fma
        fmax fmin fmod frexp gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 logb lrint lround modf
        nan nearbyint nextafter nexttoward pow pow10 remainder remquo rint round roundeven scalb scalbln scalbn signbit significand sin
        sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn
        """;

    /// <summary>The macros of math.h, and any that it may gain.</summary>
    protected override bool IsUnsafe(string name) =>
        name is "NAN" or "INFINITY" or "HUGE" or "MAXFLOAT" or "DOMAIN" or "SING" or "OVERFLOW" or "UNDERFLOW" or "TLOSS" or "PLOSS" or "NULL" or "EDOM" or "ERANGE"
        || name.Split('_') is ["M" or "FP" or "HUGE" or "MATH", [>= 'A' and <= 'Z' or '1' or '2', ..], ..] || name.StartsWith("SNAN", StringComparison.Ordinal);

    protected override void WriteCode(string name)
    {
        var signature = $"double {name}({string.Join(", ", Arguments.Select(argument => "double " + argument))})";
        Line("// Link with -lm. Do not build it with -ffast-math, which undoes the care taken over rounding and NaN.");
        Line($"\n#include <math.h>\n\n{signature};\n\n{signature}\n{{");
        var (body, table) = Tabulate();
        if (table is not null) WriteTable(table);
        Lines(4, Arguments.Where((_, i) => (i == 0 || table is null) && !body.Reads(i)).Select(unused => $"(void){unused};"));
        var statements = new StatementWriter(body, Notation, i => i == 0 || table is null ? Arguments[i] : $"values[{table.Outputs[i - 1]}]");
        Lines(4, [.. statements.Lines, $"return {statements.Results[0]};"]);
        Line("}");
    }

    private void WriteTable(InstructionTable table)
    {
        Line("    // The coefficients, as a table. Each row is an operation, the place of its result, and those of its operands.");
        Line($"    static const unsigned {(table.Length <= ushort.MaxValue ? "short" : "long")} code[] = {{");
        Lines(8, Rows(table.Code, 24));
        Line($"    }};\n    double values[{table.Length}] = {{");
        Lines(8, Rows(table.Constants.Select(Notation.Number).Concat(Arguments[1..]), 5));
        Line($"    }};\n    for (long step = 0; step < {table.Code.Count};) {{\n        switch (code[step]) {{");
        Lines(8, table.Cases(Notation, "values[code[step + {0}]]").Select((c, i) =>
            $"{(i == 0 ? "default" : $"case {c.Number}")}: values[code[step + 1]] = {c.Value}; step += {c.Length}; break;"));
        Line("        }\n    }");
    }
}
