namespace Adequa;

/// <summary>Generation adequacy: any unit can serve any load.</summary>
/// <param name="grid">The grid.</param>
/// <param name="demand">Its load.</param>
/// <param name="order">What is shed first.</param>
/// <param name="series">For all of it as one region, where its capacity varies.</param>
internal sealed class NoNetworkConsequence(Grid grid, Demand demand, ShedOrder order, RegionalSeries? series = null) : MemorylessConsequence(grid, demand)
{
    private readonly CopperPlate _copperPlate = new(order, grid.Buses.Length);
    private readonly RegionalMargins? _margins = series is null ? null : new(grid, demand, series);
    private readonly int[] _oneIsland = new int[grid.Buses.Length];
    private readonly double[] _elementMw = [.. grid.UnitFirmMw, .. new double[grid.Elements.Length - grid.Units.Length]];
    private readonly double _usableMw = grid.UnitFirmMw.Sum() - demand.HighestSetAsideMw;
    private MeritOrder? _meritOrder;
    private double _availableMw;

    protected override bool ServesAnyShareOfServedLoad => true;

    protected override void OnRestored()
    {
        _availableMw = _usableMw;
        _margins?.Restore();
    }

    protected override void OnChanged(int element, double changeInAvailability)
    {
        _availableMw += _elementMw[element] * changeInAvailability;
        if (_margins is not null && element < Grid.Units.Length)
        {
            _margins.OnChanged(element, changeInAvailability, State.Availability[element]);
        }
    }

    protected override double CertifiedLoadMw() => _availableMw;

    protected override bool IsScreened(int step) => _margins?.Fill(State, Conditions, step, out _) == true;

    protected override bool Solve(int step)
    {
        Buses.AddOffersToCapacity();
        if (_copperPlate.Dispatch(Buses, _oneIsland, 1))
        {
            Causes?.Split(_oneIsland, 1, LossCause.Capacity, 0, setsPrices: true);
        }

        if (Buses.HasOffers)
        {
            (_meritOrder ??= new MeritOrder(Buses)).Settle(_oneIsland, 1);
        }

        return true;
    }

    protected override StateDetail DescribeFilled(int step) => new(Solve(step), Buses.Describe(_oneIsland, isSolved: true), []);
}
