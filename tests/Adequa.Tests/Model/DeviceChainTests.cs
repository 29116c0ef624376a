namespace Adequa.Tests;

/// <summary>Expected values are those of Ma (2011), Appendices C and D, solved independently.</summary>
public class DeviceChainTests
{
    private static readonly OutageData Part = new() { FailureRatePerYr = 0.2, MttrH = 20 };
    private static readonly Compensator Plain = new() { Id = "D", Bus = "1", Type = CompensatorKind.Svc, QMinMvar = -100, QMaxMvar = 50, Outages = Part };
    private static readonly Compensator Svc = Plain with { PartialFailureRatePerYr = 0.2, SecondFailureRatePerYr = 0.2 };
    private static readonly Compensator Statcom = Plain with { Type = CompensatorKind.Statcom, Modules = 10, ModulesNeeded = 8, Outages = Part with { FailureRatePerYr = 5 } };
    private static readonly Storage Battery = new() { Id = "D", Bus = "1", DischargeMw = 20, EnergyMwh = 40, QMinMvar = -10, QMaxMvar = 10, Banks = 2, BankFailureRatePerYr = 0.2, Outages = Part };
    private static readonly Storage StatcomWithBattery = Battery with { ConverterFailureRatePerYr = 0.2 };

    [Fact]
    public void Chains_have_the_published_steady_states()
    {
        Assert.Equal([0.99863201, 0.00045579, 0.00045579, 0.00045641], DeviceChains.Of(Svc, true)[0].Probabilities, (one, other) => Math.Abs(one - other) < 1e-8);
        Assert.Equal([0.99817685, 0.00091033, 0.00045641, 0.00045641], DeviceChains.Of(StatcomWithBattery, true)[0].Probabilities, (one, other) => Math.Abs(one - other) < 1e-8);
        var whole = DeviceChains.Of(Statcom, followsTime: false).Single();
        Expect.Relative(4.87676e-4, whole.Probabilities[1], 1e-5);
        Expect.Relative(0.62798, whole.Probabilities[0] * whole.ExitRatesPerH[0] * 8760, 1e-5);
    }

    /// <summary>By what is left: the share of the unit, then its lowest and highest Mvar.</summary>
    [Theory]
    [InlineData("svc", 1, 0, 50, 0.00045579)]
    [InlineData("svc", 1, -100, 0, 0.00045579)]
    [InlineData("svc", 0, 0, 0, 0.00045641)]
    [InlineData("statcom", 0, 0, 0, 4.87676e-4)]
    [InlineData("battery", 0.5, -10, 10, 0.4 / 438.4 * 438 / 438.6)]
    [InlineData("battery", 0, 0, 0, 1 - (438 / 438.6 * (1 + (0.4 / 438.4))))]
    [InlineData("both", 0.5, -10, 10, 0.00091033)]
    [InlineData("both", 0, -10, 10, 0.00045641)]
    [InlineData("both", 0, 0, 0, 0.00045641)]
    public void Simulated_occupancy_matches_the_steady_state(string kind, double share, double minMvar, double maxMvar, double expected)
    {
        var grid = new Grid(OneBus().Adding(kind switch { "svc" => Svc, "statcom" => Statcom, "battery" => Battery, _ => StatcomWithBattery }), new GridView { FollowsTime = true });
        var (occupancy, entries) = Simulate(grid, state => state.Availability[0] == share && grid.ReactiveRange(0, state.Availability) == (minMvar, maxMvar));
        Expect.Near(expected, occupancy);
        Assert.InRange(occupancy.StandardError.Value, 0, 0.03 * expected);
        if (kind == "statcom")
        {
            Expect.Near(0.62798, entries);
        }
    }

    [Fact]
    public void A_failed_TCSC_is_bypassed_and_its_branch_stays_in()
    {
        var system = new PowerSystem { Buses = [Given.Bus("1"), Given.Bus("2")], Branches = [Given.Line("L", "1", "2", 0.1)] }
            .Adding(new SeriesCompensator { Id = "T", Branch = "L", XMinPu = -0.05, XMaxPu = 0, Outages = Part });
        Expect.Near(0.2 / 438.2, Simulate(new Grid(system), state => state.Availability is [1, 0]).Occupancy);
    }

    /// <summary>Devices fail 1 a year, units 2 and channels 4. Rows are an event's id, rate and members.</summary>
    [Theory]
    [InlineData("U1 2 C1|C1 4 D1|U2 2 C2|C2 4 D2|U3 2 C3|C3 4 D3", 7, 7, 7, 0)]
    [InlineData("U 2 C1 C2 C3|C1 4 D1|C2 4 D2|C3 4 D3", 7, 7, 7, 2)]
    [InlineData("U 2 C1|C1 4 D1 C2|C2 4 D2 C3|C3 4 D3", 7, 11, 15, 6)]
    [InlineData("U 2 C1 C3|C1 4 D1 C2|C2 4 D2|C3 4 D3", 7, 11, 7, 2)]
    [InlineData("U 2 D1 D2 D3", 3, 3, 3, 2)]
    public void A_device_fails_with_everything_on_its_path_to_the_control_unit(string events, double first, double second, double third, double together)
    {
        var grid = Controlled([.. events.Split('|').Select(row => row.Split(' ')).Select(row =>
            new OutageEvent { Id = row[0], Members = row[2..], Outages = new OutageData { FailureRatePerYr = int.Parse(row[1], System.Globalization.CultureInfo.InvariantCulture), MttrH = 0.1 } })]);
        Assert.All(new[] { first, second, third }.Index(), device => Expect.Near(device.Item, Simulate(grid, state => state.Availability[device.Index] == 0, 4000).Entries));
        Expect.Near(together, Simulate(grid, state => state.Availability is [0, 0, 0], 4000).Entries);
    }

    [Fact]
    public void Beta_factors_keep_the_observed_rate_and_make_their_share_common()
    {
        var repair = new OutageData { MttrH = 0.1 };
        var grid = Controlled(new() { Id = "U", Members = ["D1", "C2"], Beta = 0.2, Outages = repair }, new() { Id = "C2", Members = ["D2", "D3"], Beta = 0.3, Outages = repair });
        Assert.All([0, 1, 2], device => Expect.Near(1, Simulate(grid, state => state.Availability[device] == 0).Entries));
        Expect.Near(0.2, Simulate(grid, state => state.Availability is [0, 0, 0]).Entries);
        Expect.Near(0.3, Simulate(grid, state => state.Availability is [1, 0, 0]).Entries);
    }

    [Fact]
    public void Bad_devices_are_refused_by_name()
    {
        var repair = new OutageData { MttrH = 1 };
        OutageData stuck = new()
        {
            States = [new() { Id = "normal", AvailablePu = 1 }, new() { Id = "stuck", AvailablePu = 1, CapacitivePu = 0 }],
            Transitions = [new() { FromState = "normal", ToState = "stuck", RatePerYr = 1 }],
        };
        Refused("State stuck of compensator D cannot return to service", Plain with { Outages = stuck });
        Refused("charge_efficiency of storage D is not above zero and at most one", Battery with { ChargeEfficiency = 1.1 });
        Refused("modules_needed of compensator D", Statcom with { ModulesNeeded = 11 });
        Refused("partial_failure_rate_per_yr of compensator D needs a repair time", Svc with { Outages = null });
        Refused("branch of series compensator T is not a known branch", new SeriesCompensator { Id = "T", Branch = "L", XMinPu = 0, XMaxPu = 0 });
        Refused("members of event A lead back to it", new OutageEvent { Id = "A", Members = ["B"], Outages = Part }, new OutageEvent { Id = "B", Members = ["A"], Outages = Part });
        Refused("takes more than the observed", Plain, new OutageEvent { Id = "A", Members = ["D"], Beta = 0.6, Outages = repair }, new OutageEvent { Id = "B", Members = ["D"], Beta = 0.6, Outages = repair });

        static void Refused(string part, params Equipment[] more) => Expect.Refused(() => Adequacy.Run(Given.Plant(10, 5, Part).Adding(more).With()), part);
    }

    private static PowerSystem OneBus() => new() { Buses = [Given.Bus("1")] };

    private static Grid Controlled(params OutageEvent[] events) => new(CommonCauses.Lower(
        OneBus().Adding([.. Enumerable.Range(1, 3).Select(index => Plain with { Id = $"D{index}", Outages = new OutageData { FailureRatePerYr = 1, MttrH = 0.1 } }), .. events]), new ProblemList()));

    private static (Estimate Occupancy, Estimate Entries) Simulate(Grid grid, Func<SystemState, bool> holds, int years = 20_000)
    {
        var (sampler, history, state) = (new StateDurationSampler(grid.Components), new OutageHistory(), new SystemState(grid));
        var (shares, entries) = (new double[years], new double[years]);
        for (int year = 0; year < years; year++)
        {
            history.Clear();
            state.Restore();
            sampler.Sample(new YearConditions(null, Key: RandomStream.YearKey(1, year)), 8760, history);
            double timeH = 0;
            foreach (var change in history.InOrder(8760))
            {
                bool held = holds(state);
                (shares[year], timeH) = (shares[year] + (held ? (change.TimeH - timeH) / 8760 : 0), change.TimeH);
                for (var (effect, end) = state.Move(change.Component, change.State); effect < end; effect++)
                {
                    state.Apply(effect, change.State, out _);
                }

                entries[year] += timeH > 0 && !held && holds(state) ? 1 : 0;
            }

            shares[year] += holds(state) ? 1 - (timeH / 8760) : 0;
        }

        return (MeanOf(shares), MeanOf(entries));

        static Estimate MeanOf(double[] values) => new(values.Average(), "") { StandardError = MathNet.Numerics.Statistics.Statistics.StandardDeviation(values) / Math.Sqrt(values.Length) };
    }
}
