namespace Adequa.Formats;

/// <summary>A file to write.</summary>
internal sealed record OutputFile(string Name, Action<Stream> Write);

/// <summary>Writes a set of files so that a failure leaves the folder as it was.</summary>
internal static class AtomicWriter
{
    /// <summary>Finds a folder that cannot be written before any work is spent, and leaves nothing behind.</summary>
    public static void CheckWritable(string folder)
    {
        try
        {
            string existing = Path.GetFullPath(folder);
            while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
            {
                existing = parent;
            }

            if (File.Exists(existing))
            {
                throw new IOException($"{existing} is a file.");
            }

            File.Create(TemporaryName(existing), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw ProblemList.Refusal(new Site(new InputLocation { File = folder }), $"The folder cannot be written: {error.Message}", "Choose another.");
        }
    }

    /// <summary>Writes new files, and refuses to replace any.</summary>
    public static void Create(string folder, IReadOnlyList<OutputFile> files)
    {
        CheckWritable(folder);
        if (files.Select(file => Path.Join(folder, file.Name)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw ProblemList.Refusal(new Site(new InputLocation { File = Path.GetRelativePath(".", taken) }), $"The file exists, and is not overwritten.", "Choose another name, or remove it.");
        }

        Replace(folder, files, []);
    }

    /// <summary>Writes all files beside their places, sets the old ones aside, and only then swaps.</summary>
    /// <param name="folder">Created if need be.</param>
    /// <param name="files">What to write.</param>
    /// <param name="outdated">Names to remove, so that files of two runs never mix.</param>
    public static void Replace(string folder, IReadOnlyList<OutputFile> files, IEnumerable<string> outdated)
    {
        var temporary = new List<string>();
        var moves = new Stack<(string From, string To)>();
        try
        {
            Directory.CreateDirectory(folder);
            foreach (var file in files)
            {
                using var stream = File.Create(NextTemporary());
                file.Write(stream);
                stream.Flush(flushToDisk: true);
            }

            foreach (string old in files.Select(file => file.Name).Union(outdated).Select(name => Path.Join(folder, name)).Where(File.Exists))
            {
                Move(old, NextTemporary());
            }

            foreach (var (index, file) in files.Index())
            {
                Move(temporary[index], Path.Join(folder, file.Name));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            while (moves.TryPop(out var move))
            {
                File.Move(move.To, move.From);
            }

            RemoveTemporaries();
            throw new IOException($"Nothing was written to {folder}, and earlier files are as they were. {error.Message}", error);
        }

        RemoveTemporaries();

        string NextTemporary()
        {
            temporary.Add(TemporaryName(folder));
            return temporary[^1];
        }

        void Move(string from, string to)
        {
            File.Move(from, to);
            moves.Push((from, to));
        }

        void RemoveTemporaries() => temporary.Where(File.Exists).ToList().ForEach(File.Delete);
    }

    private static string TemporaryName(string folder) => Path.Join(folder, $".adequa-{Guid.NewGuid():N}.tmp");
}
