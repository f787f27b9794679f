using System.Text;

namespace Expansions.Symbolic;

/// <summary>The ASCII meaning of characters that arrive when mathematics is pasted.</summary>
internal static class Glyphs
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
    private const string RaisedSlashes = "/ᐟ⁄∕";
    private const string Fractions = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞";
    private const string FractionValues = "1/4 1/2 3/4 1/7 1/9 1/10 1/3 2/3 1/5 2/5 3/5 4/5 1/6 5/6 1/8 3/8 5/8 7/8";
    private const string Greek = "αβγδεζηθικλμνξοπρςστυφχψω";

    // One of the five Greek alphabets that follow U+1D6A8.
    private const string MathematicalGreek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

    private static readonly string[] GreekNames =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi", "omicron",
        "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    ];

    public static bool IsSuperscript(char c) => Superscripts.Contains(c, StringComparison.Ordinal);

    public static bool IsSubscript(char c) => c is >= '₀' and <= '₉';

    /// <summary>⅙ as 1/6. Null for any other text.</summary>
    public static string? Fraction(string text) =>
        text is [var c] && Fractions.IndexOf(c, StringComparison.Ordinal) is >= 0 and var index ? FractionValues.Split(' ')[index] : null;

    /// <summary>Whether this is how a Greek letter is spelled, small or capital.</summary>
    public static bool IsGreekName(string name) => name.Length > 1 && GreekNames.Contains(char.ToLowerInvariant(name[0]) + name[1..]);

    /// <summary>The ASCII spelling of a letter: x for 𝑥, lambda for λ. Null for anything else.</summary>
    public static string? Letter(int codePoint)
    {
        var plain = codePoint switch
        {
            >= 0x1D400 and < 0x1D6A4 => (codePoint - 0x1D400) % 52 is var i && i < 26 ? 'A' + i : 'a' + i - 26,
            >= 0x1D6A8 and < 0x1D7CA => MathematicalGreek[(codePoint - 0x1D6A8) % 58],
            'µ' => 'μ',
            'ϑ' => 'θ',
            'ϕ' => 'φ',
            'ϰ' => 'κ',
            'ϱ' => 'ρ',
            'ϵ' => 'ε',
            'ℎ' => 'h',
            _ => codePoint,
        };
        return plain switch
        {
            >= 'a' and <= 'z' or >= 'A' and <= 'Z' => ((char)plain).ToString(),
            >= 'α' and <= 'ω' => GreekNames[plain - Greek[0]],
            >= 'Α' and <= 'Ω' when GreekNames[plain - 'Α'] is var name => char.ToUpperInvariant(name[0]) + name[1..],
            _ => null,
        };
    }

    /// <summary>κ₃ is k3, λ is lambda and α₂ is alpha2. Null if a character has no such spelling.</summary>
    public static string? Name(string written)
    {
        if (Ascii.IsValid(written)) return written;
        if (written == "Φ⁻¹") return "Phiinv";
        var name = new StringBuilder();
        foreach (var rune in written.EnumerateRunes())
        {
            if (rune.IsAscii) name.Append((char)rune.Value);
            else if (rune.IsBmp && IsSubscript((char)rune.Value)) name.Append((char)(rune.Value - '₀' + '0'));
            else if (Letter(rune.Value) is { } letter) name.Append(letter);
            else return null;
        }

        return JoinIndex(name.ToString());
    }

    /// <summary>One spelling for a name with a numeric index: alpha_3 is alpha3; k_3, kappa3 and kappa_3 are k3.</summary>
    public static string JoinIndex(string name)
    {
        var stem = name.AsSpan().TrimEnd("0123456789");
        var index = name.AsSpan(stem.Length);
        if (index.IsEmpty) return name;
        if (stem is [.., var last, '_'] && char.IsAsciiLetter(last)) stem = stem[..^1];
        return string.Concat(stem is "kappa" ? "k" : stem, index);
    }

    /// <summary>⁻¹² as -12, and ³ᐟ² as 3/2.</summary>
    public static string Lower(string superscript) => string.Concat(superscript.Select(c =>
        RaisedSlashes.Contains(c, StringComparison.Ordinal) ? '/' : "0123456789+-"[Superscripts.IndexOf(c, StringComparison.Ordinal)]));

    /// <summary>-12 as ⁻¹².</summary>
    public static string Raise(string integer) =>
        string.Concat(integer.Select(c => Superscripts["0123456789+-".IndexOf(c, StringComparison.Ordinal)]));
}
