namespace Adequa.Tests;

/// <summary>Follows the README's steps to install, in a home of its own outside the checkout. Nothing is compiled again: the packages are made of the build under test.</summary>
public sealed class InstalledTool : IDisposable
{
    private static readonly string Built = $"-c {(AppContext.BaseDirectory.Contains("debug", StringComparison.Ordinal) ? "Debug" : "Release")} --no-build --disable-build-servers";

    private readonly ScratchFolder _home = new();

    public InstalledTool() => Installation = new(() => Run(_home.Root, Blocks("README.md", "sh").Single(block => block.Contains("git clone"))));

    internal Lazy<Task<Command>> Installation { get; }

    internal string Packages => _home["packages"];

    internal static string[] Blocks(string page, string language) =>
        [.. File.ReadAllText(Path.Join(Locations.Repository, page)).Split($"```{language}\n").Skip(1).Select(block => block.Split("```")[0])];

    public void Dispose() => _home.Dispose();

    /// <summary>Runs lines of the manual in a shell, and fails at the first that does.</summary>
    internal async Task<Command> Run(string folder, string script)
    {
        script = script.Replace("git clone URL", "git clone -q \"$REPOSITORY\"").Replace("adequa/src/Adequa.Cli -c Release", $"\"$REPOSITORY\" {Built}")
            .Replace("--project src/Adequa.Cli -c Release", $"--project \"$REPOSITORY/src/Adequa.Cli\" {Built}");
        string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        Locations.Require(Path.Exists(Path.Join(Locations.Repository, ".git")), "This is not a git checkout, and the README's steps begin with a clone.");
        using var shell = new Running(
            Locations.Program("bash"), ["-ec", $"cd \"$0\"\n{script}", folder], ("REPOSITORY", Locations.Repository), ("DOTNET_CLI_HOME", _home.Root), ("DOTNET_NOLOGO", "1"), ("DOTNET_CLI_TELEMETRY_OPTOUT", "1"),
            ("DOTNET_GENERATE_ASPNET_CERTIFICATE", "0"), ("DOTNET_ADD_GLOBAL_TOOLS_TO_PATH", "0"), ("CACHE", cache),
            ("DOTNET_ROOT", Path.GetFullPath(Path.Join(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."))),
            ("PATH", _home[".dotnet/tools"] + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH")));
        var command = await shell.Finish();
        Assert.True(command.ExitCode == 0, shell.Text);
        return command;
    }
}
