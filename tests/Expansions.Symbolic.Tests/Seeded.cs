using CsCheck;

namespace Expansions.Symbolic.Tests;

/// <summary>Property tests whose every case comes from one fixed seed, so that each run is the same.</summary>
internal static class Seeded
{
    public static void For<T>(Gen<T> cases, Action<T> property, int count = 200)
    {
        var random = new PCG(1, 20261220);
        for (var i = 0; i < count; i++) property(cases.Generate(random, null, out _));
    }
}
