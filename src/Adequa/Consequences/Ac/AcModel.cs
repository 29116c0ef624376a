namespace Adequa;

/// <summary>The choices of an AC study.</summary>
internal sealed record AcRules(BranchLimit Limit, ShedPrice Price, ReactiveSplit Split, double RelaxedVMinPu, StateFilter? Filter);

/// <summary>All that the AC consequence works out once per study, and shares between threads.</summary>
internal sealed class AcModel
{
    public AcModel(Grid grid, Demand demand, ShedOrder order, AcNetwork network, int[]? slackBuses, AcRules rules)
    {
        (Grid, Demand, Network, SlackBuses, Rules) = (grid, demand, network, slackBuses, rules);
        Weights = new double[grid.Buses.Length];
        foreach (var (bus, weight) in order.LoadBuses.Zip(order.Weights))
        {
            // A load that costs nothing must still not be shed for nothing.
            double mvarPerMw = grid.Buses[bus] is { LoadMw: not 0 } own ? Math.Abs((own.LoadMvar ?? 0) / own.LoadMw) : 0;
            Weights[bus] = Math.Max(weight, 1e-3) * (rules.Price == ShedPrice.MwAndMvar ? 1 + mvarPerMw : 1);
        }

        OwnLoadMw = grid.Buses.Sum(bus => Math.Max(0, bus.LoadMw));
        var firstOfKind = new Dictionary<object, int>();
        Twins = [.. grid.Elements.Select((equipment, element) => equipment is PowerSource source and not WindFarm
            && (source.Kind, source.Bus, source.InstalledMw, source.QMinMvar, source.QMaxMvar, (source as Compensator)?.Type) is var kind && !firstOfKind.TryAdd(kind, element)
            ? firstOfKind[kind]
            : element)];
    }

    public Grid Grid { get; }

    public Demand Demand { get; }

    public AcNetwork Network { get; }

    /// <summary>If given, whatever is not connected to one of them is lost.</summary>
    public int[]? SlackBuses { get; }

    public AcRules Rules { get; }

    /// <summary>By bus: the cost of shedding one unit of active power.</summary>
    public double[] Weights { get; }

    /// <summary>The sum of the buses' own positive loads.</summary>
    public double OwnLoadMw { get; }

    /// <summary>For each element, the first that is electrically the same. States that differ only in which twin is out are one.</summary>
    public int[] Twins { get; }
}
