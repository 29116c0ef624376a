namespace Adequa.Tests;

public class OutageDataTests
{
    public static TheoryData<double?, double?, double?, double?> WaysToSayTheSame => new()
    {
        { 0.02, null, null, 40 },
        { 0.02, 8760 / 1960.0, null, null },
        { 0.02, null, 1960, null },
        { null, 8760 / 1960.0, null, 40 },
        { null, null, 1960, 40 },
        { 0.02, null, 1960, 55 },
    };

    [Theory]
    [MemberData(nameof(WaysToSayTheSame))]
    public void Any_two_values_give_the_chain_and_the_outage_rate_governs(double? outageRate, double? perYear, double? mttfH, double? mttrH)
    {
        var data = new OutageData { ForcedOutageRate = outageRate, FailureRatePerYr = perYear, MttfH = mttfH, MttrH = mttrH };
        var chain = OutageChain.From(data);
        Assert.Equal(0.02, chain.Probabilities[1], 1e-12);
        Assert.Equal([1960, 40], chain.Transitions.Select(move => Math.Round(1 / move.RatePerH, 9)));
        Assert.Equal(mttrH == 55, Adequacy.Check(Given.Plant(100, 60, data).With()).Warnings.Any(warning => warning.Message.Contains("governs")));
    }

    [Theory]
    [InlineData(2.0, null, null, "forced_outage_rate")]
    [InlineData(-0.1, null, null, "forced_outage_rate")]
    [InlineData(null, 3.0, null, "mttr_h")]
    [InlineData(null, 3.0, 0.0, "mttr_h")]
    [InlineData(null, null, 10.0, "failure_rate_per_yr")]
    [InlineData(null, double.NaN, 10.0, "failure_rate_per_yr")]
    [InlineData(null, 1e9, 1e-6, "events")]
    public void Data_that_is_no_chain_is_refused(double? outageRate, double? perYear, double? mttrH, string named) => Expect.Refused(
        () => Adequacy.Run(Given.Plant(100, 60, new() { ForcedOutageRate = outageRate, FailureRatePerYr = perYear, MttrH = mttrH }).With()), named, "generator G");

    [Fact]
    public void An_outage_rate_alone_is_refused_by_chronological_methods()
    {
        var system = Given.Plant(100, 60, new() { ForcedOutageRate = 0.1 });
        Expect.Refused(() => Adequacy.Run(system.With(new() { Method = Method.Sequential })), "generator G", "mttr_h", "--method sampling");
        Expect.Refused(() => Adequacy.Run(system.With(new() { Method = Method.Transition })), "generator G");
        var result = Adequacy.Run(system.With());
        Assert.Null(result.System.Lolf);
        Expect.Warned(result.Warnings, "no repair time");
    }

    [Fact]
    public void A_system_without_outage_data_is_never_reported_as_reliable()
    {
        var system = Given.Plant(100, 60, null);
        Expect.Refused(() => Adequacy.Run(system.With()), "--template");
        var partly = system with { Generators = [.. system.Generators, Given.Unit("H", "1", 10, Given.Fails(9, 1))] };
        Expect.Warned(Adequacy.Run(partly.With(new() { Years = 1 })).Warnings, "generator G");
    }
}
