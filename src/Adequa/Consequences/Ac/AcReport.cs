using System.Numerics;

namespace Adequa;

/// <summary>Puts the optimiser's solution into the form of a result.</summary>
internal sealed class AcReport(AcModel model, AcState state, AcOptimiser optimiser)
{
    private readonly double _baseMva = model.Network.BaseMva;
    private readonly ILookup<int, (Control Control, double Value)> _controls =
        optimiser.Problem.Controls.Index().ToLookup(control => control.Item.Bus, control => (control.Item, optimiser.ValueOf(control.Index)));

    public StateDetail Describe(BusBalance balance, bool isSolved, IEnumerable<CorrectiveStep> steps)
    {
        var buses = balance.Describe(optimiser.Parts.OfBus, isSolved);
        if (!isSolved)
        {
            return new StateDetail(false, buses, []) { Steps = [.. steps] };
        }

        // With nothing shed, no limit holds back any load.
        bool isLost = balance.TotalShedMw() > 0;
        var active = optimiser.Program.ActiveBounds.Where(_ => isLost).ToArray();
        var limits = active.Select(LimitOf).Where(limit => limit.Name is not null).ToLookup(limit => limit.Bus, limit => limit.Name ?? "");
        var binding = optimiser.Program.ActiveBranches.Where(_ => isLost).Concat(active
            .Where(bound => bound.Variable >= optimiser.Program.FirstControl && ControlOf(bound.Variable).Kind == ControlKind.Link)
            .Select(bound => model.Network.Branches.Length + ControlOf(bound.Variable).Owner)).ToHashSet();
        return new StateDetail(
            true,
            [.. buses.Select((bus, index) => DescribeBus(bus, index) with { BindingLimits = [.. limits[index].Distinct()] })],
            [.. Enumerable.Range(0, state.IsIn.Length).Where(index => state.IsIn[index]).Select(index => DescribeConnection(index) with { IsBinding = binding.Contains(index) })])
        {
            Steps = [.. steps],
        };
    }

    public static BranchState Describe(AcModel model, int branch, BranchLoad flow)
    {
        double? limitPu = model.Network.Branches[branch].LimitPu is var limit && double.IsFinite(limit) ? limit : null;
        return new BranchState(model.Grid.Connections[branch])
        {
            FlowMw = flow.FromPower.Real * model.Network.BaseMva,
            FlowMvar = flow.FromPower.Imaginary * model.Network.BaseMva,
            LimitMw = limitPu * model.Network.BaseMva,
            LoadingPu = flow.Size(model.Rules.Limit) / limitPu,
        };
    }

    private Control ControlOf(int variable) => optimiser.Problem.Controls[variable - optimiser.Program.FirstControl];

    private (int Bus, string? Name) LimitOf((int Variable, bool IsUpper) bound) => bound.Variable < optimiser.Program.FirstControl
        ? (bound.Variable / 2, bound.IsUpper ? "v_max" : "v_min")
        : (ControlOf(bound.Variable).Bus, (ControlOf(bound.Variable).Kind, bound.IsUpper) switch
        {
            (ControlKind.Generation, true) => "capacity",
            (ControlKind.ReactiveGeneration or ControlKind.Susceptance, var isUpper) => isUpper ? "q_max" : "q_min",
            _ => null,
        });

    private Complex VoltageOf(int bus) => Complex.FromPolarCoordinates(optimiser.Voltage(bus), optimiser.Program.Solver.X[2 * bus]);

    private BusState DescribeBus(BusState bus, int index)
    {
        double Sum(ControlKind kind, double constant) => _controls[index].Where(control => control.Control.Kind == kind).Select(control => control.Value).DefaultIfEmpty(constant).Sum();
        double voltage = optimiser.Voltage(index);
        double embeddedPu = state.LoadP[index] < 0 ? -state.LoadP[index] - Sum(ControlKind.Shedding, 0) : 0;
        double reactivePu = Sum(ControlKind.ReactiveGeneration, state.Reactive[index].Min) + (Sum(ControlKind.Susceptance, state.Susceptance[index].Min) * voltage * voltage);
        return bus with
        {
            GenerationMw = voltage > 0 ? (Sum(ControlKind.Generation, 0) + Sum(ControlKind.Offer, 0) + state.Farms.Where(farm => farm.Bus == index).Sum(farm => farm.OutputPu) - Sum(ControlKind.Spill, 0) + embeddedPu) * _baseMva : 0,
            GenerationMvar = voltage > 0 ? reactivePu * _baseMva : 0,
            VmPu = voltage,
            VaDeg = double.RadiansToDegrees(VoltageOf(index).Phase),
        };
    }

    private BranchState DescribeConnection(int index)
    {
        int link = index - model.Network.Branches.Length;
        if (link >= 0)
        {
            double flowMw = _controls[model.Network.Ends[index].To].Where(control => control.Control.Kind == ControlKind.Link && control.Control.Owner == link).Sum(control => control.Value) * _baseMva;
            return new BranchState(model.Grid.Connections[index]) { FlowMw = flowMw, LimitMw = flowMw < 0 ? model.Network.Links[link].BackwardMw : model.Network.Links[link].ForwardMw };
        }

        optimiser.Problem.Tune(optimiser.Program.Solver.X);
        var branch = optimiser.Problem.BranchModels[index];
        return Describe(model, index, branch.Flow(VoltageOf(branch.From), VoltageOf(branch.To))) with
        {
            AddedXPu = model.Grid.SeriesCompensators.Exists(device => device.Branch == index) ? branch.AddedReactance : null,
        };
    }
}
