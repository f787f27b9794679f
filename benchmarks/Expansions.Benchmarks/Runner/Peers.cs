using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Expansions.Benchmarks;

/// <summary>Runs the programs in benchmarks/peers. Each prints its own time first, as a number and a unit.</summary>
internal static partial class Peers
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "peers");
    private static readonly HashSet<string> Built = [];

    /// <summary>Builds NAME.c once with these flags, which follow the source, and runs it.</summary>
    public static Timing C(string name, string flags, params string[] arguments)
    {
        var program = Path.Combine(Folder, name);
        if (!Built.Contains(name)) Execute("gcc", [program + ".c", "-o", program, .. flags.Split(' ')]);
        Built.Add(name);
        return Time(program, arguments);
    }

    /// <summary>Debian's Python, which has its packages, unless PYTHON names another.</summary>
    public static Timing Python(string script, params string[] arguments) =>
        Time(Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3", [Path.Combine(Folder, script), .. arguments]);

    public static Timing R(string script, params string[] arguments) => Time("Rscript", [Path.Combine(Folder, script), .. arguments]);

    /// <summary>The first time that a program prints, with its peak memory, and what follows the comma after it as the note.</summary>
    public static Timing Time(string program, string[] arguments)
    {
        var (output, peak) = Execute(program, arguments);
        var match = PrintedTime().Match(output);
        if (!match.Success) throw new PeerException($"{Path.GetFileName(program)} printed no time: {output}");
        var unit = match.Groups[2].Value switch { "ns" => 1e-9, "ms" => 1e-3, _ => 1 };
        return new(
            double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) * unit, peak, match.Groups[3].Success ? match.Groups[3].Value : null);
    }

    private static (string Output, long PeakBytes) Execute(string program, string[] arguments)
    {
        try
        {
            using var process =
                Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            long peak = 0;
            while (!process.WaitForExit(20)) peak = Math.Max(peak, PeakOf(process));
            return process.ExitCode == 0
                ? (output.Result, peak)
                : throw new PeerException($"{Path.GetFileName(program)} failed: {error.Result.Trim()}");
        }
        catch (Win32Exception)
        {
            throw new PeerException($"{program} is not installed");
        }
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It ended between the wait and the reading.
            return 0;
        }
    }

    [GeneratedRegex(@"([0-9][0-9.E+-]*) (ns|ms|s)\b(?:, (.+))?")]
    private static partial Regex PrintedTime();
}

/// <summary>A program could not be built or run.</summary>
internal sealed class PeerException(string message) : Exception(message);
