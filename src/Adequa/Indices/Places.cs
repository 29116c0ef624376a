namespace Adequa;

/// <summary>Everything that gets indices, in one numbering: the system, then areas, then buses.</summary>
internal sealed class Places
{
    public const int Whole = 0;

    private readonly Grid _grid;
    private readonly Demand _demand;

    public Places(Grid grid, Demand demand, ChannelSet channels = ChannelSet.None, bool followsTime = false)
    {
        (_grid, _demand, Channels) = (grid, demand, channels);
        HasRates = grid.HasRates && grid.Components.All(component => component.Rates is null);
        FirstBus = 1 + grid.Areas.Length;
        Count = FirstBus + grid.Buses.Length;
        AreaOfBus = [.. grid.BusArea.Select(area => area < 0 ? -1 : 1 + area)];
        OfBus = [.. AreaOfBus.Select((area, bus) => area < 0 ? new[] { Whole, FirstBus + bus } : [Whole, area, FirstBus + bus])];
        CurtailablePu = [.. grid.Buses.Select(bus => bus.CurtailablePu)];
        DemandShare = [.. grid.Buses.Select(bus => bus.DemandShare)];
        SystemPeakMw = demand.Years.Max(year => year.GrossMw.Max());
        CostPerMwh = [.. grid.Buses.Select(bus => bus.CostPerMwh ?? DamageFunction.Of(bus)?.CostPerMw(1) ?? 0)];
        Damage = [.. grid.Buses.Select(DamageFunction.Of)];
        MeasuresEvents = followsTime && HasChronology;
        PricesEvents = MeasuresEvents && grid.Buses.Any(bus => bus.Damage.Count > 0);
        bool IsPriced(Bus bus) => bus.CostPerMwh is not null || (PricesEvents && bus.Damage.Count > 0);
        HasCosts = grid.Buses.Any(IsPriced) && grid.Buses.Index().All(bus => IsPriced(bus.Item) || demand.BusPeakMw[bus.Index] * bus.Item.DemandShare == 0);
        Customers = Sum(bus => grid.Buses[bus].Customers ?? 0);
        Contracts = [.. grid.Buses.Select(bus => bus.Contract)];
        HasContracts = Contracts.Any(contract => contract.Share > 0);
        EnergyMwh = Sum(bus => demand.BusEnergyMwh[bus] * DemandShare[bus]);
        PeakMw = Sum(bus => demand.BusPeakMw[bus] * DemandShare[bus] * HighestLoadFactor);
        PeakCostPerH = Sum(bus => PeakMw[FirstBus + bus] * CostPerMwh[bus]);
    }

    public int Count { get; }

    public ChannelSet Channels { get; }

    /// <summary>The marks that make a state a failure of the system even if no load is shed.</summary>
    public StateMarks FailingMarks { get; init; }

    /// <summary>True under importance sampling, where a year's totals are not those of any one history.</summary>
    public bool IsWeighted { get; init; }

    /// <summary>Null unless losses are attributed.</summary>
    public ShareLayout? Shares { get; init; }

    /// <summary>For each bus, the places that hold it.</summary>
    public int[][] OfBus { get; }

    /// <summary>By bus.</summary>
    public double[] CurtailablePu { get; }

    /// <summary>By bus: what turns load shed into demand lost.</summary>
    public double[] DemandShare { get; }

    public double SystemPeakMw { get; }

    public int QuantityCount => Quantities.CountWith(Channels);

    /// <summary>Whether states have frequencies: all chains have rates, and no capacity is drawn hourly.</summary>
    public bool HasRates { get => field && !IsRadial; }

    public int FirstBus { get; }

    /// <summary>The place of each bus's area, or -1.</summary>
    public int[] AreaOfBus { get; }

    /// <summary>By bus.</summary>
    public double[] CostPerMwh { get; }

    /// <summary>By bus.</summary>
    public DamageFunction?[] Damage { get; }

    public bool HasCosts { get; }

    /// <summary>Whether each loss is followed from its start to its end.</summary>
    public bool MeasuresEvents { get; }

    /// <summary>Whether cost is that of each whole interruption, and not of each hour.</summary>
    public bool PricesEvents { get; }

    /// <summary>By place.</summary>
    public double[] Customers { get; }

    /// <summary>An interruption that lasts longer is sustained.</summary>
    public double MomentaryLimitH { get; init; }

    public CustomerCount CustomerCount { get; init; }

    /// <summary>True where a bus that loses all its load was switched off, which no contract covers and no sum over states describes.</summary>
    public bool IsRadial { get; init; }

    /// <summary>By bus.</summary>
    public (double Share, double PricePerMwh)[] Contracts { get; }

    public bool HasContracts { get; }

    public bool HasMustTake => _grid.MustTake.Length > 0;

    public bool HasStorage => _grid.Stores.Any(unit => _grid.Units[unit] is Storage);

    public bool HasDeferrableLoads => _grid.Stores.Any(unit => _grid.Units[unit] is DeferrableLoad);

    /// <summary>False if a period has a beginning and an end that no loss runs over.</summary>
    public bool IsCyclic { get; init; } = true;

    /// <summary>An event that passes any of these is large.</summary>
    public (double? DurationH, double? DepthMw, double? EnergyMwh) EventLimits { get; init; }

    /// <summary>The weather years.</summary>
    public DemandYear[] Years => _demand.Years;

    /// <summary>The demand of each place in a mean year.</summary>
    public double[] EnergyMwh { get; }

    /// <summary>The sum of the peaks of each place's buses: the most that it could lose.</summary>
    public double[] PeakMw { get; }

    public double HighestLoadFactor => _demand.Uncertainty.Steps[^1].Factor;

    public double[] PeakCostPerH { get; }

    /// <summary>The hours that indices cover.</summary>
    public double Hours => _demand.MeanHours;

    private bool HasChronology => _demand.IsChronological && _grid.HasChronology;

    /// <summary>Whether a total goes with a control's hours of loss, and not with its energy. The two of a ratio go with the same.</summary>
    public bool FollowsHours(Tallied total) => total.Row == Count ? total.Column >= Shares?.FirstPrice : Quantities.IsCount((Quantity)total.Column);

    public IEnumerable<int> BusesOf(int place) =>
        place >= FirstBus ? [place - FirstBus] : Enumerable.Range(0, AreaOfBus.Length).Where(bus => place == Whole || AreaOfBus[bus] == place);

    /// <summary>A unit per year, or per period where the profile is shorter.</summary>
    public string Rate(string unit) => unit + (_demand.IsWholeYear ? "/yr" : "/period");

    /// <summary>Adds the indices that follow from the hours and energy lost, and drops those that the data cannot support.</summary>
    public IndexSet WithDerived(IndexSet indices, int place) => indices with
    {
        Lolp = indices.Lole?.Scaled(1 / Hours, "1"),
        LoleDays = _demand.HasDailyPeaks ? indices.LoleDays : null,
        LossDays = HasChronology ? indices.LossDays : null,
        Lolf = HasChronology ? indices.Lolf : null,
        MeanDuration = HasChronology ? indices.MeanDuration : null,
        Edns = indices.Eens?.Scaled(1 / Hours, "MW"),
        Neue = indices.Eens?.Scaled(EnergyMwh[place] > 0 ? 1e6 / EnergyMwh[place] : 0, "ppm"),
        InterruptionCost = HasCosts ? indices.InterruptionCost : null,
    };

    public PlaceIndices[] Areas(Func<int, IndexSet> indicesOf) => [.. _grid.Areas.Select((id, area) => new PlaceIndices(id, indicesOf(1 + area)))];

    public PlaceIndices[] Buses(Func<int, IndexSet> indicesOf) => [.. _grid.Buses.Select((bus, index) => new PlaceIndices(bus.Id, indicesOf(FirstBus + index)))];

    private double[] Sum(Func<int, double> ofBus)
    {
        var totals = new double[Count];
        for (int bus = 0; bus < AreaOfBus.Length; bus++)
        {
            foreach (int place in OfBus[bus])
            {
                totals[place] += ofBus(bus);
            }
        }

        return totals;
    }
}
