namespace Expansions.Symbolic;

/// <summary>The refusal of what has no series in powers. It is marked, since a caller may still find the values another way.</summary>
internal static class NoSeries
{
    public static InputException Refusal(string message, Exception? cause = null) => new(message, cause) { Data = { [nameof(NoSeries)] = true } };

    public static bool Explains(Exception refusal) => refusal.Data.Contains(nameof(NoSeries));
}
