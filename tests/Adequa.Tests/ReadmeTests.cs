using System.Globalization;

namespace Adequa.Tests;

public class ReadmeTests
{
    [Fact]
    public void The_program_in_the_README_compiles_and_prints_the_RTS_result()
    {
        string program = File.ReadAllText(Path.Join(Locations.Repository, "README.md")).Split("```csharp\n")[1].Split("```")[0];
        Assert.InRange(program.Count(letter => letter == '\n'), 1, 10);
        using var folder = new ScratchFolder();
        folder.Write("Program.cs", program);
        var references = new[] { "Adequa", "Adequa.Formats", "MathNet.Numerics", "Sep", "csFastFloat", "YamlDotNet" }
            .Select(name => $"<Reference Include=\"{Path.Join(AppContext.BaseDirectory, name)}.dll\" />");
        string project = folder.Write("program.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
              </PropertyGroup>
              <ItemGroup>{string.Concat(references)}</ItemGroup>
            </Project>
            """);

        var command = Command.Finish(Command.Start("dotnet", "run", "--project", project, "--disable-build-servers"));
        Assert.True(command.ExitCode == 0, command.Output + command.Error);
        string[] words = command.Output.Split('\n').First(line => line.Contains("MWh/yr")).Split(' ');
        int sign = Array.LastIndexOf(words, "±");
        Assert.Equal(1293.5, double.Parse(words[sign - 1], CultureInfo.InvariantCulture), 4 * double.Parse(words[sign + 1], CultureInfo.InvariantCulture));
    }
}
