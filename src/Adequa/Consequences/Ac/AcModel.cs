namespace Adequa;

/// <summary>The choices of an AC study.</summary>
internal sealed record AcRules(BranchLimit Limit, ShedPrice Price, ReactiveSplit Split, double RelaxedVMinPu, StateFilter? Filter)
{
    public OvervoltageRule Overvoltage { get; init; }

    /// <summary>True if the slack buses are the sources of a radial network, which also take what it exports.</summary>
    public bool SlackAbsorbs { get; init; }
}

/// <summary>All that the AC consequence works out once per study, and shares between threads.</summary>
internal sealed class AcModel
{
    public AcModel(Grid grid, Demand demand, ShedOrder order, AcNetwork network, int[]? slackBuses, AcRules rules)
    {
        (Grid, Demand, Network, SlackBuses, Rules) = (grid, demand, network, slackBuses, rules);
        var blocks = order.Blocks.ToLookup(block => block.Bus);
        Blocks = [.. grid.Buses.Select((own, bus) =>
        {
            // A load that costs nothing must still not be shed for nothing.
            double factor = rules.Price == ShedPrice.MwAndMvar && own.LoadMw != 0 ? 1 + Math.Abs((own.LoadMvar ?? 0) / own.LoadMw) : 1;
            return blocks[bus].Select(block => block with { Weight = Math.Max(block.Weight, 1e-3) * factor }).ToArray();
        })];

        LeastWeight = Blocks.SelectMany(own => own).Select(block => block.Weight).DefaultIfEmpty(1).Min();
        OwnLoadMw = grid.Buses.Sum(bus => Math.Max(0, bus.LoadMw));
        var firstOfKind = new Dictionary<object, int>();
        Twins = [.. grid.Elements.Select((equipment, element) => equipment is PowerSource source and (Generator or Compensator) && !grid.HasReactiveParts(element) && grid.UnitFirmMw[element] == source.InstalledMw && grid.UnitCapacityMw[element] == source.InstalledMw
            && (source.Kind, source.Bus, source.InstalledMw, source.QMinMvar, source.QMaxMvar, source.VSetPu, source.QMvar, (source as Generator)?.PMw, (source as Compensator)?.Type) is var kind && !firstOfKind.TryAdd(kind, element)
            ? firstOfKind[kind]
            : element)];
    }

    public Grid Grid { get; }

    public Demand Demand { get; }

    public AcNetwork Network { get; }

    /// <summary>If given, whatever is not connected to one of them is lost.</summary>
    public int[]? SlackBuses { get; }

    public AcRules Rules { get; }

    /// <summary>By bus: the parts of its load, cheapest first, with the cost of shedding one unit of active power.</summary>
    public LoadBlock[][] Blocks { get; }

    /// <summary>That of the cheapest block.</summary>
    public double LeastWeight { get; }

    /// <summary>The sum of the buses' own positive loads.</summary>
    public double OwnLoadMw { get; }

    /// <summary>For each element, the first that is electrically the same. States that differ only in which twin is out are one.</summary>
    public int[] Twins { get; }
}
