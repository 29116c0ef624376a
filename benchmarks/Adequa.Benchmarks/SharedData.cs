namespace Adequa.Benchmarks;

/// <summary>Other people's files, which lie in ../shared beside the checkout.</summary>
internal static class SharedData
{
    /// <summary>Null, after saying why, where the file is absent.</summary>
    public static string? Find(string relativePath)
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (Path.Join(folder.FullName, "shared", "data", relativePath) is var path && Path.Exists(path))
            {
                return path;
            }
        }

        Console.WriteLine($"  Skipped: ../shared/data/{relativePath} is not there.");
        return null;
    }
}
