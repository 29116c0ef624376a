using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClosedXML.Excel;

namespace Adequa.Tests;

public sealed partial class ManualTests(InstalledTool tool) : IClassFixture<InstalledTool>, IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task The_packages_carry_their_licence_and_documentation_and_the_tool_knows_its_version()
    {
        Assert.StartsWith(Provenance.Version, (await tool.Installation.Value).Output.Trim().Split('\n')[^1]);
        Assert.All(["Adequa", "Adequa.Formats", "Adequa.Reports", "Adequa.Cluster", "Adequa.Cli"], name =>
        {
            using var package = ZipFile.OpenRead(Path.Join(tool.Packages, $"{name}.{Provenance.Version}.nupkg"));
            Assert.Subset(package.Entries.Select(entry => entry.Name).ToHashSet(), new HashSet<string> { "LICENSE", "README.md", $"{name}.xml" });
        });
    }

    [Fact]
    public async Task Every_other_command_of_the_README_runs()
    {
        await tool.Installation.Value;
        _folder.Write("grid.m", OwnCases.Matpower);
        _folder.Write("outages.csv", "kind,forced_outage_rate,mttr_h\ngenerator,0.05,50\nbranch,0.001,10\n");
        _folder.Write("load.csv", "load_pu\n" + string.Concat(Enumerable.Repeat("1\n0.8\n", 4380)));

        // The command for the tests is the one that is running.
        var done = await tool.Run(_folder.Root, string.Concat(InstalledTool.Blocks("README.md", "sh").Where(block => !block.Contains("git clone") && !block.Contains("dotnet test"))));
        Assert.Contains("rts79: method sequential", done.Output);
        Assert.Contains("that of line 5-6 (L9)", File.ReadAllText(_folder["results/report.html"]));
    }

    [Fact]
    public async Task The_program_in_the_README_builds_against_the_packages_and_prints_the_RTS_result()
    {
        await tool.Installation.Value;
        _folder.Write("Program.cs", Assert.Single(InstalledTool.Blocks("README.md", "csharp")));
        _folder.Write("program.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
                <RestoreSources>{tool.Packages};$(CACHE)</RestoreSources>
                <RestorePackagesPath>{_folder["restored"]}</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="Adequa.Formats" Version="{Provenance.Version}" /></ItemGroup>
            </Project>
            """);
        string[] words = (await tool.Run(_folder.Root, "dotnet run --disable-build-servers")).Output.Split('\n').First(line => line.Contains("MWh/yr")).Split(' ');
        int sign = Array.LastIndexOf(words, "±");
        Assert.Equal(1293.5, double.Parse(words[sign - 1], CultureInfo.InvariantCulture), 4 * double.Parse(words[sign + 1], CultureInfo.InvariantCulture));
    }

    [Fact]
    public async Task The_tutorial_goes_as_it_says()
    {
        await tool.Installation.Value;
        string page = File.ReadAllText(Path.Join(Locations.Repository, "docs", "tutorial.md"));
        using var book = new XLWorkbook();
        foreach (var sheet in page.Split("\nSheet `").Skip(1))
        {
            book.AddWorksheet(sheet.Split('`')[0]).Cell("A1").InsertData(sheet.Split("\n\n")[1].Split('\n').Where(line => !line.Contains("---")).Select(line =>
                line.Trim('|').Split('|', StringSplitOptions.TrimEntries).Select(cell => double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number : (object)cell).ToArray()));
        }

        book.SaveAs(_folder["grid.xlsx"]);
        _folder.Write("remedies.yaml", Assert.Single(InstalledTool.Blocks("docs/tutorial.md", "yaml")));
        Assert.Contains("There is no load profile", (await tool.Run(_folder.Root, string.Concat(InstalledTool.Blocks("docs/tutorial.md", "sh")))).Error);

        // By hand: the cable is out 30 h of 8790, and the island takes 15 MW at a load factor of 0.6144 for 8736 h.
        var result = JsonNode.Parse(File.ReadAllText(_folder["results/result.json"]));
        var (cable, total) = (result["attribution"]["outages"][0], (double)result["system"]["eens"]["value"]);
        Assert.Equal(("Cable", "Island"), ((string)cable["id"], (string)result["attribution"]["bus_values"][0]["id"]));
        Assert.Equal(30 / 8790.0 * 15 * 0.6144 * 8736, (double)cable["eens_mwh"], 4 * (double)cable["standard_error"]);
        Assert.Equal(1, double.Parse(page.Split("| About ")[1].Split(' ')[0], CultureInfo.InvariantCulture) / total, 0.05);
        var scenarios = JsonNode.Parse(File.ReadAllText(_folder["remedies/result.json"]))["scenarios"].AsArray();
        Assert.Equal("second-cable", (string)scenarios.MinBy(scenario => (double)scenario["system"]["eens"]["value"])["name"]);
        Assert.Contains("least total cost is that of diesel", File.ReadAllText(_folder["remedies/report.html"]));
    }

    [Fact]
    public void Every_link_leads_to_a_page_and_a_heading()
    {
        static string Anchor(string heading) => string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_'));
        var links = Directory.GetFiles(Path.Join(Locations.Repository, "docs"), "*.md").Append(Path.Join(Locations.Repository, "README.md")).SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link =>
            (Page: link.Groups[1].Length == 0 ? page : Path.Join(Path.GetDirectoryName(page), link.Groups[1].Value), Heading: link.Groups[2].Value))).ToArray();
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(File.Exists(link.Page) && (link.Heading == "" || File.ReadLines(link.Page).Any(line => line.StartsWith('#') && Anchor(line) == link.Heading)), $"{link}"));
    }

    public void Dispose() => _folder.Dispose();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();
}
