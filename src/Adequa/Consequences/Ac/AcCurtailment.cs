namespace Adequa;

/// <summary>
/// Least curtailment of one state in an AC network. Where no curtailment brings it within limits, uncontrolled farms
/// are tripped, fixed shunts are switched off one by one while that helps, and then the bus that is furthest out is de-energised, until one does.
/// </summary>
internal sealed class AcCurtailment(AcModel model, AcState state, AcOptimiser optimiser)
{
    /// <summary>An interior point never quite reaches a bound: less than this share of the MVA base is no curtailment.</summary>
    public const double ThresholdPu = 1e-5;

    private readonly TapSearch _taps = new(model, state, optimiser);

    /// <summary>What was done beyond shedding load.</summary>
    public List<CorrectiveStep> Steps { get; } = [];

    public StateMarks Marks { get; private set; }

    /// <summary>A control's value, or the bound that it is next to.</summary>
    public static double Snapped(in Control control, double value) => value - control.Lower < ThresholdPu ? control.Lower : control.Upper - value < ThresholdPu ? control.Upper : value;

    /// <summary>False if the state stays unsolved. The state is left as the remedies made it.</summary>
    /// <param name="shedPu">Gets the load shed.</param>
    /// <param name="restrict">Narrows what the optimiser may do, each time that it begins.</param>
    public bool Solve(Span<double> shedPu, Action? restrict = null)
    {
        Steps.Clear();
        Marks = StateMarks.None;
        while (true)
        {
            optimiser.Begin();
            restrict?.Invoke();
            var status = _taps.Minimise();
            if (status != AcStatus.Infeasible)
            {
                ReadShedding(shedPu);
                return status == AcStatus.Solved;
            }

            Remedy();
        }
    }

    /// <summary>The load shed at the optimiser's solution, that of dead buses included.</summary>
    public void ReadShedding(Span<double> shedPu)
    {
        for (int bus = 0; bus < shedPu.Length; bus++)
        {
            shedPu[bus] = Math.Max(0, state.LoadP[bus]) * (optimiser.Problem.IsEnergised[bus] ? optimiser.Shedding[bus].Min : 1);
        }

        foreach (var (index, control) in optimiser.Problem.Controls.Index())
        {
            if (control is { Kind: ControlKind.Shedding, P: > 0 })
            {
                shedPu[control.Bus] += Snapped(control, optimiser.ValueOf(index)) - control.Lower;
            }
        }
    }

    /// <summary>The uncontrolled farm whose output adds most to the violation, if any does.</summary>
    private bool TripFarm(string violation)
    {
        double Harm(int farm) => state.Farms[farm] is { IsControlled: false, OutputPu: > 0 } own && optimiser.Problem.IsEnergised[own.Bus] ? -optimiser.Program.Solver.Lambda[2 * own.Bus] : 0;
        int worst = Enumerable.Range(0, state.Farms.Length).Where(farm => Harm(farm) > 1e-3).OrderByDescending(Harm).FirstOrDefault(-1);
        if (worst < 0)
        {
            return false;
        }

        var (grid, bus) = (model.Grid, state.Farms[worst].Bus);
        bool losesFeeder = model.Rules.Overvoltage == OvervoltageRule.LoseFeeder;
        state.Farms[worst].OutputPu = 0;
        Enumerable.Range(0, grid.Buses.Length).Where(other => losesFeeder && (other == bus || (grid.BusArea[bus] >= 0 && grid.BusArea[other] == grid.BusArea[bus]))).ToList().ForEach(state.Disconnect);
        Steps.Add(new CorrectiveStep(violation, $"Trip {grid.Units[grid.MustTake[worst]].Label}{(losesFeeder ? " and its feeder" : "")}"));
        Marks |= StateMarks.FarmTripped;
        return true;
    }

    private void Remedy()
    {
        var (index, worst) = optimiser.Problem.Controls.Index().Where(control => control.Item.Kind == ControlKind.Fictitious).MaxBy(control => optimiser.ValueOf(control.Index));
        double amount = optimiser.ValueOf(index) * (worst.P + worst.Q) * model.Network.BaseMva;
        string violation = FormattableString.Invariant(
            $"Whatever is shed, bus {model.Grid.Buses[worst.Bus].Id} has {Math.Abs(amount):G3} {(worst.Q != 0 ? "Mvar" : "MW")} too {(amount > 0 ? "little" : "much")} to stay within limits");

        if (TripFarm(violation))
        {
            return;
        }

        // At the point of least violation, a bus's price of Q says how much a shunt there adds to that violation.
        double Harm(int bus) => optimiser.Problem.IsEnergised[bus] ? -Math.Sign(state.FixedSusceptance[bus]) * optimiser.Program.Solver.Lambda[(2 * bus) + 1] / worst.Cost : 0;
        int shunt = Enumerable.Range(0, model.Network.BusCount).MaxBy(Harm);
        if (Harm(shunt) > 0.05)
        {
            double mvar = state.FixedSusceptance[shunt] * model.Network.BaseMva;
            Steps.Add(new CorrectiveStep(violation, FormattableString.Invariant($"Switch off the {Math.Abs(mvar):G4} Mvar {(mvar < 0 ? "reactor" : "capacitor")} at bus {model.Grid.Buses[shunt].Id}")));
            state.FixedSusceptance[shunt] = 0;
            Marks |= StateMarks.ShuntsSwitchedOff;
        }
        else
        {
            Steps.Add(new CorrectiveStep(violation, $"De-energise bus {model.Grid.Buses[worst.Bus].Id}"));
            state.Disconnect(worst.Bus);
            Marks |= StateMarks.DeEnergised;
        }
    }
}
