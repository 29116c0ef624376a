namespace Adequa;

/// <summary>Generation adequacy: any unit can serve any load.</summary>
internal sealed class NoNetworkConsequence(Grid grid, Demand demand, ShedOrder order) : MemorylessConsequence(grid, demand)
{
    private readonly CopperPlate _copperPlate = new(order, grid.Buses.Length);
    private readonly int[] _oneIsland = new int[grid.Buses.Length];
    private readonly double[] _elementMw = [.. grid.UnitFirmMw, .. new double[grid.Elements.Length - grid.Units.Length]];
    private readonly double _usableMw = grid.UnitFirmMw.Sum() - demand.HighestLossesMw;
    private MeritOrder? _meritOrder;
    private double _availableMw;

    protected override bool ServesAnyShareOfServedLoad => true;

    protected override void OnRestored() => _availableMw = _usableMw;

    protected override void OnChanged(int element, double changeInAvailability) => _availableMw += _elementMw[element] * changeInAvailability;

    protected override double CertifiedLoadMw() => _availableMw;

    protected override bool Solve(int hour)
    {
        Buses.AddOffersToCapacity();
        _copperPlate.Dispatch(Buses, _oneIsland, 1);
        if (Buses.HasOffers)
        {
            (_meritOrder ??= new MeritOrder(Buses)).Settle(_oneIsland, 1);
        }

        return true;
    }

    protected override StateDetail DescribeFilled(int hour) => new(Solve(hour), Buses.Describe(_oneIsland, isSolved: true), []);
}
