namespace Expansions.Symbolic;

/// <summary>Finds the known name that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>"unknown law 'gama'; did you mean 'gamma'?", with the whole list when it is short.</summary>
    public static string Unknown(string what, string name, IEnumerable<string> known)
    {
        string[] names = [.. known];
        var shown = name.Length > 40 ? name[..40] + "..." : name;
        if (names.Length == 0) return $"unknown {what} '{shown}'";
        var all = names.Length is > 1 and <= 12 ? $" Choose from {string.Join(", ", names)}." : "";
        return $"unknown {what} '{shown}'; did you mean '{Nearest(shown, names)}'?{all}";
    }

    /// <summary>The name at the least edit distance, ignoring case. One that begins like the given name is preferred.</summary>
    public static string? Nearest(string name, IEnumerable<string> known) => known.MinBy(candidate =>
        name.Length >= 3 && (candidate.StartsWith(name, StringComparison.OrdinalIgnoreCase) || (candidate.Length >= 4 && name.StartsWith(candidate, StringComparison.OrdinalIgnoreCase)))
            ? Math.Min(1.5, Distance(name, candidate))
            : Distance(name, candidate));

    /// <summary>Insertions, deletions, replacements and swaps of neighbours.</summary>
    public static int Distance(string left, string right)
    {
        string a = left.ToUpperInvariant(), b = right.ToUpperInvariant();
        int[] older = new int[b.Length + 1], old = new int[b.Length + 1], row = [.. Enumerable.Range(0, b.Length + 1)];
        for (var i = 1; i <= a.Length; i++)
        {
            (older, old, row) = (old, row, older);
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(old[j], row[j - 1]) + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = Math.Min(row[j], older[j - 2] + 1);
            }
        }

        return row[b.Length];
    }
}
