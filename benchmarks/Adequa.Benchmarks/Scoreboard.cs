namespace Adequa.Benchmarks;

/// <summary>Prints figures, each against its target if it has one.</summary>
internal sealed class Scoreboard
{
    public int Met { get; private set; }

    public int Missed { get; private set; }

    public static void Heading(string text) => Console.WriteLine($"\n{text}");

    public static void Figure(string name, double value, string unit, string verdict = "") =>
        Console.WriteLine($"  {name,-66}{(value >= 100 ? $"{value:N0}" : $"{value:G3}"),12} {unit,-8}{verdict}".TrimEnd());

    public void AtLeast(string name, double value, string unit, double target) => Judge(name, value, unit, $"at least {target}", value >= target);

    public void AtMost(string name, double value, string unit, double target) => Judge(name, value, unit, $"at most {target}", value <= target);

    public void Within(string name, double value, string unit, double least, double most) => Judge(name, value, unit, $"{least} to {most}", value >= least && value <= most);

    private void Judge(string name, double value, string unit, string target, bool isMet)
    {
        _ = isMet ? Met++ : Missed++;
        Figure(name, value, unit, $"{(isMet ? "met" : "MISSED")}: {target}");
    }
}
