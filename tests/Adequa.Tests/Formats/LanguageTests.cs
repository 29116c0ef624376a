using System.Globalization;
using System.Text.RegularExpressions;

namespace Adequa.Tests;

/// <summary>The command ignores the machine's language, but a program that calls the library does not.</summary>
public partial class LanguageTests
{
    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_language_of_the_machine_changes_no_output(string language)
    {
        using var folder = new ScratchFolder();
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            string[] expected = Outputs(folder);
            CultureInfo.CurrentCulture = new CultureInfo(language);
            Assert.Equal("1,5", $"{1.5}");
            Assert.All(expected.Zip(Outputs(folder)), pair => Assert.Equal(pair.First, pair.Second));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static string[] Outputs(ScratchFolder folder)
    {
        Directory.GetDirectories(folder.Root).ToList().ForEach(path => Directory.Delete(path, recursive: true));
        Command.Succeed("convert", "rbts-storage", folder["Ağ ÉÏ/BOOK.XLSX"]);
        Command.Succeed("convert", "rbts-wind", folder["tables"]);

        // As a spreadsheet of that language would put them in capitals.
        string[] lines = File.ReadAllLines(folder["tables/wind_farms.csv"]);
        File.Delete(folder["tables/wind_farms.csv"]);
        File.WriteAllLines(folder["tables/WIND_FARMS.CSV"], [lines[0].ToUpper(CultureInfo.CurrentCulture), .. lines[1..]]);
        string[][] commands =
        [
            ["run", folder["Ağ ÉÏ/BOOK.XLSX"], "--years", "20", "--load-scale", "1.05", "--islands", "BALANCE"], ["run", folder["tables"], "--method", "exact"], ["compare", "rbts-bus2", "--method", "cut-sets"],
            ["flow", folder.Write("GRID.M", OwnCases.Matpower)], ["flow", folder.Write("GRID.RAW", OwnCases.Raw)], ["wind", "rbts-wind"], ["replay", "rbts", "--year", "1"],
        ];
        return [.. commands.SelectMany(command =>
        {
            Command.Succeed([.. command, "--out", folder["out"]]);
            return Directory.GetFiles(folder["out"]).Order(StringComparer.Ordinal).Select(path => HashesAndTimes().Replace(File.ReadAllText(path), "")).ToArray();
        })];
    }

    [GeneratedRegex("\\b[0-9a-f]{64}\\b|\"elapsed_s\": [0-9.E-]+|time taken.*?</tr>", RegexOptions.Singleline)]
    private static partial Regex HashesAndTimes();
}
