namespace Adequa.Tests;

public class DependentOutageTests
{
    [Theory]
    [InlineData("L1 L6", "L1 L66", "events.csv, row 2, column members, value \"L66\"")]
    [InlineData("L1 L6", "L1 L99", "events.csv, row 2, column members, value \"L99\"")]
    [InlineData("L4 L5,3", "L4 L5,33", "events.csv, row 5, column loads, value \"33\"")]
    [InlineData("S3,,5", "S3,,", "events.csv, row 6, column members")]
    [InlineData("0.15,16", ",", "events.csv, row 2")]
    public void A_faulty_event_is_refused(string oldText, string newText, string message)
    {
        using var folder = ScratchFolder.WithExample("kumar-6bus");
        folder.Replace("events.csv", oldText, newText);
        var command = Command.Run("run", folder.Root);
        Assert.Equal(2, command.ExitCode);
        Assert.Contains(message, command.Error);
    }

    [Fact]
    public void A_member_is_back_only_when_its_own_outage_and_every_event_have_ended()
    {
        // Three independent causes, each present a tenth of the time.
        var system = Given.Plant(100, 50, Given.Fails(900, 100));
        system = system with { Events = [.. new[] { "A", "B" }.Select(id => new OutageEvent { Id = id, Members = ["G"], Outages = Given.Fails(90, 10) })] };
        var indices = Adequacy.Run(system.With(new() { Years = 3000 })).System;
        Expect.Near(1 - 0.729, indices.Lolp);
        Expect.Near(0.729 * 8760 * 21 / 900, indices.Lolf);
        Expect.Refused(() => Adequacy.Run(system.With(new() { Method = Method.Exact })), "independent units", "--method enumeration");
    }

    [Theory]
    [InlineData("network=dc strategy=none")]
    [InlineData("strategy=none network=ac")]
    [InlineData("")]
    public void A_station_event_cuts_off_its_load_in_every_network(string options)
    {
        var state = Adequacy.SolveState(Given.Read("kumar-6bus", "with=S3", options), ["S3"]);
        Assert.Equal([0, 0, 0, 0, 20, 0], state.Buses.Select(bus => Math.Round(bus.CurtailmentMw.Value, 6)));
    }

    [Theory]
    [InlineData(NetworkModel.None)]
    [InlineData(NetworkModel.Dc)]
    [InlineData(NetworkModel.Ac)]
    public void The_optimum_sheds_all_curtailable_load_before_any_firm_load(NetworkModel network)
    {
        // The dearer bus has 20 MW that may be curtailed, and the cheaper one none.
        Bus Load(string id, double cost, double curtailable) => Given.Bus(id, 50) with { CostPerMwh = cost, CurtailablePu = curtailable, LoadMvar = 0, VMinPu = 0.9, VMaxPu = 1.1 };
        double[] Shed(double capacityMw) => [.. Adequacy.SolveState(
            new PowerSystem
            {
                Buses = [Load("1", 1000, 0), Load("2", 9000, 0.4)],
                Generators = [Given.Unit("G", "1", capacityMw) with { QMinMvar = -50, QMaxMvar = 50 }],
                Branches = [Given.Line("L", "1", "2", 0.01, 500) with { RPu = 0, BPu = 0 }],
            }.With(new() { Network = network }),
            []).Buses.Select(bus => Math.Round(bus.CurtailmentMw.Value, 2))];
        Assert.Equal([0, 15], Shed(85));
        Assert.Equal([10, 20], Shed(70));
        Assert.Equal([50, 30], Shed(20));
    }
}
