namespace Adequa.Tests;

internal static class Locations
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A path in the reference data beside the checkout. Without it the test is skipped, except under CI.</summary>
    public static string Shared(string relativePath)
    {
        string folder = Path.GetFullPath(Path.Join(Repository, "..", "shared"));
        Require(Directory.Exists(folder), "The reference data is not in ../shared; it holds other people's files and is not part of the repository.");
        return Path.Join(folder, relativePath);
    }

    public static void Require(bool isThere, string reason)
    {
        Assert.SkipWhen(!isThere && Environment.GetEnvironmentVariable("CI") is null, reason);
        Assert.True(isThere, reason);
    }

    /// <summary>The first of some programs that is on the path. Without one the test is skipped, except under CI.</summary>
    public static string Program(params string[] names)
    {
        string found = names.SelectMany(_ => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), (name, folder) => Path.Join(folder, name)).FirstOrDefault(File.Exists);
        Require(found is not null, $"{names[0]} is not installed; .ci/run installs it.");
        return found;
    }

    /// <summary>The rows of a plain reference table, by column name.</summary>
    public static Dictionary<string, string>[] SharedRows(string relativePath)
    {
        string[][] lines = [.. File.ReadLines(Shared(relativePath)).Where(line => line.Length > 0).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>The ids that a row of MATPOWER's states has out.</summary>
    public static string[] Outages(this Dictionary<string, string> row) =>
        [.. new[] { ("G", "gen_out"), ("L", "branch_out") }.SelectMany(kind => row[kind.Item2].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(number => kind.Item1 + number))];

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder.FullName, "Adequa.slnx")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
