using System.Runtime.InteropServices;

namespace Expansions.Cli;

/// <summary>
/// .NET ignores SIGPIPE and drops what is written to a closed pipe, so <c>expansions derive ... | head</c> would work on unread.
/// </summary>
internal static class BrokenPipe
{
    private const int SigPipe = 13;
    private const nint DefaultAction = 0;

    /// <summary>Lets the signal end the process quietly, as it does any Unix tool.</summary>
    public static void EndsTheProcess()
    {
        if (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS()) Signal(SigPipe, DefaultAction);
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint Signal(int signal, nint action);
}
