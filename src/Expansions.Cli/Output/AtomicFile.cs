using Expansions.Symbolic;

namespace Expansions.Cli;

/// <summary>Writes a file whole or not at all: a failed or interrupted run leaves the old one as it was.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<TextWriter> content)
    {
        string? draft = null;
        try
        {
            var target = new FileInfo(path);
            var destination = target.LinkTarget is null ? target.FullName : target.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            draft = $"{destination}.{Path.GetRandomFileName()}";
            using (var writer = new StreamWriter(draft) { NewLine = "\n" }) content(writer);
            File.Move(draft, destination, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException || (failure is ArgumentException && draft is null))
        {
            var cause = failure is DirectoryNotFoundException ? "its folder does not exist" : Directory.Exists(path) ? "it is a folder" : failure.Message.TrimEnd('.');
            throw new InputException($"cannot write '{path}': {cause}; name a file in a folder that you can write to", failure);
        }
        finally
        {
            if (File.Exists(draft)) File.Delete(draft);
        }
    }
}
