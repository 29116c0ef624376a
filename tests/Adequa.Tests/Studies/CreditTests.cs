namespace Adequa.Tests;

public class CreditTests
{
    private static readonly Study Rts = Given.Read("rts79", "network=none");

    [Theory]
    [InlineData(Method.Exact)]
    [InlineData(Method.Sequential)]
    public void A_perfect_unit_is_worth_its_rating(Method method)
    {
        var system = Rts.System with { Generators = [.. Rts.System.Generators, Given.Unit("new", "1", 100, new() { ForcedOutageRate = 0 })] };
        var credit = Adequacy.Credit(system.With(Rts.Settings with { Method = method, Years = method == Method.Exact ? null : 500 }), new() { Resource = ["new"] });
        Assert.All([credit.Elcc, credit.Efc], estimate => Assert.All([estimate.Value, estimate.Lower ?? 100, estimate.Upper ?? 100], mw => Assert.Equal(100, mw, 1e-3)));
    }

    [Fact]
    public void A_thermal_unit_gets_the_credit_that_a_plain_convolution_gives()
    {
        var (with, without) = (PlainRisk(Rts.System.Generators), PlainRisk(Rts.System.Generators.Where(unit => unit.Id != "G22")));
        double elcc = Root(mw => with(mw) - without(0)), efc = -Root(mw => without(mw) - with(0)), need = -Root(mw => with(mw) - 300);
        foreach (var method in new[] { Method.Exact, Method.Sequential })
        {
            var credit = Adequacy.Credit(Rts.Set(settings => settings with { Method = method, Standard = "eens=300", Years = method == Method.Exact ? null : 3000 }), new() { Resource = ["G22"] });
            foreach (var (name, expected, found) in new[] { ("ELCC", elcc, credit.Elcc), ("EFC", efc, credit.Efc), ("Need for 300 MWh", need, credit.Needs[0].Firm) })
            {
                Figures.Record("credit", $"{name}, {method.ToString().ToLowerInvariant()}", Math.Round(expected, 2), Math.Round(found.Value, 2), found.Lower is null ? "" : $"{found.Lower:F1} to {found.Upper:F1}");
                Assert.Equal(expected, found.Value, found.Upper - found.Lower ?? 0.01);
            }
        }
    }

    [Fact]
    public void Few_years_give_a_wide_interval_that_stays_within_the_rating() => Assert.All(Enumerable.Range(1, 12), seed =>
    {
        var credit = Adequacy.Credit(Rts.Set(settings => settings with { Years = 4, Seed = seed }), new() { Resource = ["G22"] });
        Assert.All([credit.Elcc, credit.Efc], estimate => Assert.True(estimate is { Lower: >= 0, Upper: <= 400 } && estimate.Lower <= estimate.Value && estimate.Value <= estimate.Upper));
    });

    [Fact]
    public void The_interval_holds_the_exact_credit_about_19_times_in_20()
    {
        var small = Given.Read("rbts", "network=none load=daily load-scale=1.1 threads=1");
        var request = new CreditRequest { Resource = [small.System.Generators.MaxBy(unit => unit.CapacityMw).Id] };
        double exact = Adequacy.Credit(small.Set(settings => settings with { Method = Method.Exact }), request).Elcc.Value;
        int held = Enumerable.Range(1, 40).Select(seed => Adequacy.Credit(small.Set(settings => settings with { Years = 40, Seed = seed }), request).Elcc).Count(elcc => elcc.Lower <= exact && exact <= elcc.Upper);
        Assert.InRange(held, 34, 40);
    }

    [Theory]
    [InlineData("eens=0", 10)]
    [InlineData("lole=1", 4)]
    [InlineData("lole=2", -20)]
    public void A_need_is_the_least_capacity_that_meets_its_limit(string standard, double firmMw)
    {
        var plant = Given.Plant(100, 1, new() { ForcedOutageRate = 0 }) with { Load = Given.Profile([110, 80, 104]) };
        Assert.Equal(firmMw, Adequacy.Credit(plant.With(new() { Years = 2, Standard = standard }), new()).Needs[0].Firm.Value, 1e-3);
    }

    [Fact]
    public void The_command_gives_a_portfolio_and_refuses_what_it_cannot_measure()
    {
        var json = Command.Succeed("credit", "rts79", "--method", "exact", "--resource", "G22,G23", "--metric", "lole", "--json").Json;
        Assert.InRange((double)json["elcc"]["value"], 400, 800);
        Assert.Contains("nothing to find", Command.Run("credit", "rts79").Error);
        Assert.Contains("cannot be measured", Command.Run("credit", "rts79", "--resource", "G22", "--metric", "mean_duration").Error);
        Assert.Contains("G99", Command.Run("credit", "rts79", "--resource", "G99").Error);
    }

    private static double Root(Func<double, double> rising) => MathNet.Numerics.RootFinding.Bisection.FindRoot(rising, -500, 500, 1e-4);

    /// <summary>The yearly energy not served with some flat load added, from whole-MW states.</summary>
    private static Func<double, double> PlainRisk(IEnumerable<Generator> units)
    {
        var byMw = units.Aggregate(new Dictionary<double, double> { [0] = 1 }, (states, unit) => states
            .SelectMany(state => new[] { (Mw: state.Key, P: state.Value * unit.Outages.ForcedOutageRate.Value), (Mw: state.Key + unit.CapacityMw, P: state.Value * (1 - unit.Outages.ForcedOutageRate.Value)) })
            .GroupBy(state => state.Mw).ToDictionary(group => group.Key, group => group.Sum(state => state.P)));
        double[] below = new double[4000], meanBelow = new double[4000];
        for (int mw = 1; mw < below.Length; mw++)
        {
            (below[mw], meanBelow[mw]) = (below[mw - 1] + byMw.GetValueOrDefault(mw - 1), meanBelow[mw - 1] + ((mw - 1) * byMw.GetValueOrDefault(mw - 1)));
        }

        return addedMw => Rts.System.Load.Series[0].Values.Select(share => (2850 * share) + addedMw).Select(mw => (Mw: mw, Above: (int)Math.Ceiling(mw)))
            .Sum(hour => (hour.Mw * below[hour.Above]) - meanBelow[hour.Above]);
    }
}
