namespace Adequa;

/// <summary>The money that passes between a network's operator and the owner of the farms that it must take (Ma 2011, section 5.4).</summary>
public sealed record WindTerms
{
    /// <summary>What the owner pays the operator at the start.</summary>
    public double ConnectionChargePerMw { get; init; }

    /// <summary>What the owner pays the operator for active management, on the energy accepted.</summary>
    public double ManagementChargePerMwh { get; init; }

    /// <summary>What the owner earns on the energy accepted. Without it neither net benefit is given.</summary>
    public double? EnergyPricePerMwh { get; init; }

    /// <summary>What the farms cost at the start.</summary>
    public double InvestmentPerMw { get; init; }

    /// <summary>What they cost each year whatever their size.</summary>
    public double UpkeepPerYr { get; init; }

    /// <summary>What they cost each year for their size.</summary>
    public double UpkeepPerMwYr { get; init; }

    /// <summary>The most energy not served at which the network counts as able to host them.</summary>
    public double? HostingLimitMwh { get; init; }

    /// <summary>The net benefits, as present values.</summary>
    /// <param name="installedMw">The farms' rating.</param>
    /// <param name="acceptedMwh">The present value of their energy accepted.</param>
    /// <param name="annuity">That of 1 a year.</param>
    /// <param name="networkCost">That of the operator's investment, upkeep and risk.</param>
    internal (Uncertain? Operator, Uncertain? Owner) Benefits(double installedMw, Uncertain? acceptedMwh, double annuity, Uncertain? networkCost)
    {
        var charges = (ConnectionChargePerMw * installedMw) + (ManagementChargePerMwh * acceptedMwh);
        return EnergyPricePerMwh is { } price ? (charges - networkCost, (price * acceptedMwh) - charges - (InvestmentPerMw * installedMw) - ((UpkeepPerYr + (UpkeepPerMwYr * installedMw)) * annuity)) : default;
    }
}

/// <summary>What a sweep over the size of such farms shows, among the sizes that it tried.</summary>
public sealed record HostingResult
{
    internal HostingResult(string sweep) => Sweep = sweep;

    /// <summary>The name of the sweep.</summary>
    public string Sweep { get; }

    /// <summary>The largest size up to which the first year's energy not served stays within the limit. Zero if none does.</summary>
    public double? HostingCapacityMw { get; internal init; }

    /// <summary>The smallest size at which operator and owner both gain.</summary>
    public double? BothGainFromMw { get; internal init; }

    /// <summary>The largest up to which they go on doing so.</summary>
    public double? BothGainToMw { get; internal init; }

    internal static IEnumerable<HostingResult> Of(IEnumerable<ScenarioResult> scenarios, double? limitMwh) => scenarios
        .Where(scenario => scenario is { Sweep.Values.Count: 1, MustTakeMw: > 0 }).GroupBy(scenario => scenario.Sweep?.Name ?? "")
        .Where(sweep => sweep.DistinctBy(scenario => scenario.MustTakeMw).Count() > 1)
        .Select(sweep =>
        {
            static bool BothGain(ScenarioResult scenario) => scenario.Economics["operator_benefit"]?.Value > 0 && scenario.Economics["owner_benefit"]?.Value > 0;
            var rising = sweep.OrderBy(scenario => scenario.MustTakeMw);
            double?[] gaining = [.. rising.SkipWhile(scenario => !BothGain(scenario)).TakeWhile(BothGain).Select(scenario => (double?)scenario.MustTakeMw)];
            return new HostingResult(sweep.Key)
            {
                HostingCapacityMw = limitMwh is null ? null : rising.TakeWhile(scenario => scenario.Years[0].Result.System.Eens?.Value <= limitMwh).LastOrDefault()?.MustTakeMw ?? 0,
                BothGainFromMw = gaining.Min(),
                BothGainToMw = gaining.Max(),
            };
        });
}
