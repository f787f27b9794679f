namespace Expansions.Symbolic;

/// <summary>Estimates, a little generously, how wide the LaTeX of <see cref="LatexDialect"/> is set, in widths of a digit.</summary>
internal static class LatexWidth
{
    private const double ScriptScale = 0.8;

    public static double Of(string latex)
    {
        var (at, width) = (0, 0.0);
        while (at < latex.Length) width += Item(latex, ref at);
        return width;
    }

    /// <summary>The width of the character, command or braced group at a place, which is moved past it.</summary>
    private static double Item(string latex, ref int at)
    {
        switch (latex[at++])
        {
            case '{':
                var width = 0.0;
                while (latex[at] != '}') width += Item(latex, ref at);
                at++;
                return width;
            case '_':
                // A superscript stands above the subscript.
                var below = Item(latex, ref at) * ScriptScale;
                return 0.1 + (at < latex.Length && latex[at] == '^' ? Math.Max(below, Item(latex, ref at)) : below);
            case '^':
                return 0.1 + (Item(latex, ref at) * ScriptScale);
            case '\\':
                return Command(latex, ref at);
            case var c:
                return c switch
                {
                    ' ' => 0,
                    '+' or '-' => 2.5,
                    'm' or 'w' or (>= 'A' and <= 'Z') => 1.8,
                    >= 'a' and <= 'z' => 1.15,
                    _ => 1,
                };
        }
    }

    private static double Command(string latex, ref int at)
    {
        var start = at++;
        while (char.IsAsciiLetter(latex[start]) && at < latex.Length && char.IsAsciiLetter(latex[at])) at++;
        return latex.AsSpan(start, at - start) switch
        {
            "frac" => 0.5 + Math.Max(Item(latex, ref at), Item(latex, ref at)),
            "mathrm" or "bigl" or "bigr" => 0,
            "," or "left" or "right" => 0.35,
            "sqrt" or "times" or "log" => 2.6,
            _ => 1.5,
        };
    }
}
