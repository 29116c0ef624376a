using System.Runtime.InteropServices;
using Adequa.Benchmarks;

// Usage: dotnet run -c Release --project benchmarks/Adequa.Benchmarks [SUITE ...]
var suites = new Dictionary<string, Action<Scoreboard>>
{
    ["composite"] = CompositeSuite.Run,
    ["generation"] = GenerationSuite.Run,
    ["ac"] = AcSuite.Run,
    ["enumeration"] = EnumerationSuite.Run,
    ["cut-sets"] = CutSetSuite.Run,
    ["distribution"] = DistributionSuite.Run,
    ["regions"] = RegionSuite.Run,
    ["estimators"] = EstimatorSuite.Run,
    ["large-grids"] = LargeGridSuite.Run,
    ["report"] = ReportSuite.Run,
    ["tables"] = TableSuite.Run,
    ["long-runs"] = LongRunSuite.Run,
    ["compare"] = ComparisonSuite.Run,
};
if (args is [AcSuite.IpoptWorker, var source, var count])
{
    AcSuite.RunIpoptWorker(source, int.Parse(count, System.Globalization.CultureInfo.InvariantCulture));
    return 0;
}

if (args is [TableSuite.Worker, var tables])
{
    TableSuite.RunWorker(tables);
    return 0;
}

if (args.Except(suites.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no suite \"{unknown}\". The suites are {string.Join(", ", suites.Keys)}.");
    return 2;
}

Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores");
var scoreboard = new Scoreboard();
foreach (var (name, run) in suites.Where(suite => args.Length == 0 || args.Contains(suite.Key)))
{
    Console.WriteLine($"\n== {name}");
    run(scoreboard);
}

Console.WriteLine($"\n{scoreboard.Met} targets met, {scoreboard.Missed} missed.");
return 0;
