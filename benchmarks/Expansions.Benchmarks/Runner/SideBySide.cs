using System.Runtime.InteropServices;
using Expansions.Codegen;

namespace Expansions.Benchmarks;

/// <summary>Runs cases, and prints a Markdown table of their ratios against the targets.</summary>
internal static class SideBySide
{
    public static int Run(string[] arguments)
    {
        Case[] all = [.. typeof(SideBySide).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(ISubject)))
            .OrderBy(type => type.Name, StringComparer.Ordinal).SelectMany(type => ((ISubject)Activator.CreateInstance(type)!).Cases)];
        if (arguments is ["--ours", var name])
        {
            var timing = all.First(c => c.Name == name).Ours();
            Console.WriteLine($"{timing.Seconds} s{(timing.Note is null ? "" : ", " + timing.Note)}");
            return 0;
        }

        Case[] chosen =
            [.. all.Where(c => arguments.Length == 0 || arguments.Any(word => Label(c).Contains(word, StringComparison.OrdinalIgnoreCase)))];
        if (chosen.Length == 0)
        {
            foreach (var c in all) Console.WriteLine(Label(c));
            if (arguments is ["--list"]) return 0;
            Console.Error.WriteLine("no case holds any of those words; the cases are listed above");
            return 2;
        }

        Console.WriteLine(
            $"{Processor()}, {Environment.ProcessorCount} cores, {VectorLanes.HardwareWidth}-bit vectors, {RuntimeInformation.FrameworkDescription}");
        Console.WriteLine("\n| Case | Ours | Peer | Theirs | Ratio | Target | Met |\n|---|---|---|---|---|---|---|");
        return Array.ConvertAll(chosen, Report).Contains(false) ? 1 : 0;
    }

    private static string Label(Case c) => c.Peer is null ? c.Name : $"{c.Name} ({c.Peer})";

    private static bool Report(Case c)
    {
        Timing? ours = null, theirs = null;
        try
        {
            for (var round = 0; round < c.Rounds; round++)
            {
                ours = Better(ours, c.Isolated ? Peers.Time("dotnet", [typeof(SideBySide).Assembly.Location, "--ours", c.Name]) : c.Ours());
                if (c.Theirs is not null) theirs = Better(theirs, c.Theirs());
            }
        }
        catch (PeerException failure)
        {
            Console.Error.WriteLine(failure.Message);
            Console.WriteLine($"| {c.Name} | {Show(ours, c.Isolated)} | {c.Peer} | did not run | | | NO |");
            return false;
        }

        var ratio = theirs?.Seconds / ours!.Seconds;
        List<(string Text, bool Met)> targets = [];
        if (c.LeastRatio is { } least) targets.Add(($"{least}×", ratio >= least));
        if (c.MostSeconds is { } seconds) targets.Add(($"under {Duration(seconds)}", ours.Seconds < seconds));
        if (c.MostBytes is { } bytes) targets.Add(($"under {bytes >> 20} MB", ours.PeakBytes < bytes));
        if (c.NoMoreMemoryThanPeer) targets.Add(("no more memory", ours.PeakBytes <= theirs?.PeakBytes));
        var met = targets.TrueForAll(target => target.Met);
        Console.WriteLine(
            $"| {c.Name} | {Show(ours, c.Isolated)} | {c.Peer} | {Show(theirs, c.Isolated)} | {ratio:0.0#×} | " +
            $"{string.Join(", ", targets.Select(target => target.Text))} | {(targets.Count == 0 ? "" : met ? "yes" : "NO")} |");
        return met;
    }

    private static Timing Better(Timing? best, Timing next) => best is null || next.Seconds < best.Seconds ? next : best;

    private static string Show(Timing? timing, bool memory) => timing is null ? "" : string.Join(
        ", ", new[] { Duration(timing.Seconds), memory && timing.PeakBytes > 0 ? $"{timing.PeakBytes >> 20} MB" : null, timing.Note }.OfType<string>());

    private static string Duration(double seconds) => seconds switch
    {
        < 0.9995e-6 => $"{seconds * 1e9:G3} ns",
        < 0.9995e-3 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };

    private static string Processor() =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : []).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':')[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();
}
