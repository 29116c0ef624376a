namespace Adequa;

/// <summary>In the order in which they are treated.</summary>
internal enum ViolationKind
{
    None,
    Divergence,

    /// <summary>An island's capacity is less than its load and losses.</summary>
    Shortage,
    Overload,

    /// <summary>A slack is beyond its range.</summary>
    ActiveLimit,
    ReactiveLimit,
    Voltage,
}

/// <summary>A limit that a flow breaks.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Index">The branch of an overload, else the bus.</param>
/// <param name="Excess">By how much, in per unit. It is negative below a lower limit.</param>
internal readonly record struct LimitViolation(ViolationKind Kind, int Index, double Excess)
{
    // A slack keeps what is left of the change in losses.
    private const double ActiveTolerancePu = 2e-3;
    private const double ReactiveTolerancePu = 1e-4;

    /// <summary>True if more reactive power at its bus would help, and false if less would.</summary>
    public bool WantsReactivePower => Kind == ViolationKind.Voltage ? Excess < 0 : Excess > 0;

    /// <summary>The largest of the first kind that there is.</summary>
    public static LimitViolation WorstIn(OperatingGrid grid)
    {
        if (grid.Status == FlowStatus.Diverged)
        {
            return new(ViolationKind.Divergence, grid.DivergentBus, 0);
        }

        LimitViolation worst = default;
        void Offer(ViolationKind kind, int index, double excess, double tolerance) =>
            worst = Math.Abs(excess) > tolerance && (worst.Kind == ViolationKind.None || kind < worst.Kind || (kind == worst.Kind && Math.Abs(excess) > Math.Abs(worst.Excess))) ? new(kind, index, excess) : worst;
        if (grid.MostOverloaded() is >= 0 and int branch)
        {
            Offer(ViolationKind.Overload, branch, (grid.Loading(branch) - 1) * grid.Model.Network.Branches[branch].LimitPu, 0);
        }

        for (int bus = 0; bus < grid.Generation.Length; bus++)
        {
            if (grid.Flow.Roles[bus] == BusRole.Slack && Beyond(grid.Generation[bus], (0, grid.State.Capacity[bus])) is not 0 and double excess)
            {
                double reserve = Enumerable.Range(0, grid.Generation.Length).Sum(other => grid.Islands.OfBus[other] == grid.Islands.OfBus[bus] ? grid.Reserve(other) : 0);
                Offer(excess - reserve > ActiveTolerancePu ? ViolationKind.Shortage : ViolationKind.ActiveLimit, bus, excess - reserve > ActiveTolerancePu ? excess - reserve : excess, ActiveTolerancePu);
            }

            if (grid.Status == FlowStatus.Converged && grid.Flow.Roles[bus] != BusRole.Dead)
            {
                var own = grid.Model.Grid.Buses[bus];
                Offer(ViolationKind.ReactiveLimit, bus, grid.Flow.Roles[bus] == BusRole.Load ? 0 : Beyond(grid.ReactiveOutput(bus), grid.Controls[bus].Regulation), ReactiveTolerancePu);
                Offer(ViolationKind.Voltage, bus, Beyond(grid.Flow.Vm[bus], (own.VMinPu ?? 0, own.VMaxPu ?? 2)), 1e-6);
            }
        }

        return worst;
    }

    /// <summary>What it was, from the flow that showed it.</summary>
    public string Describe(OperatingGrid grid) => Kind switch
    {
        ViolationKind.Divergence => "The flow diverges",
        ViolationKind.Shortage => $"The island of bus {grid.NameOf(Index)} is {grid.Mw(Excess)} MW short",
        ViolationKind.ActiveLimit => $"Slack bus {grid.NameOf(Index)} is {grid.Mw(Math.Abs(Excess))} MW {(Excess > 0 ? "over its capacity" : "below zero")}",
        ViolationKind.ReactiveLimit => $"The units at bus {grid.NameOf(Index)} are {grid.Mw(Math.Abs(Excess))} Mvar {(Excess > 0 ? "over" : "under")} their limit",
        _ => Measure(grid),
    };

    /// <summary>The quantity that it concerns, in the latest flow.</summary>
    public string Measure(OperatingGrid grid) => FormattableString.Invariant(Kind switch
    {
        _ when grid.Status == FlowStatus.Diverged => $"The flow diverges",
        ViolationKind.Overload when grid.Flow.IsIn[Index] => $"{grid.Model.Grid.Connections[Index].Id} is at {100 * grid.Loading(Index):0.##} % of its rating",
        ViolationKind.Voltage when grid.IsLive(Index) => $"Bus {grid.NameOf(Index)} is at {grid.Flow.Vm[Index]:F3} pu",
        ViolationKind.ReactiveLimit when grid.IsLive(Index) => $"The units at bus {grid.NameOf(Index)} give {grid.Mw(grid.ReactiveOutput(Index))} Mvar",
        _ when grid.Slacks.TrueForAll(slack => slack < 0) => $"Nothing is energised",
        _ => Summary(grid),
    });

    private static FormattableString Summary(OperatingGrid grid)
    {
        double loading = Enumerable.Range(0, grid.Model.Network.Branches.Length).Select(grid.Loading).Append(0).Max();
        var voltages = grid.Flow.Vm.Where(voltage => voltage > 0);
        return $"The highest loading is {100 * loading:F0} %, with voltages from {voltages.Min():F3} to {voltages.Max():F3} pu";
    }

    private static double Beyond(double value, (double Min, double Max) range) => value > range.Max ? value - range.Max : value < range.Min ? value - range.Min : 0;
}
