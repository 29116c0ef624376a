namespace Adequa.Benchmarks;

/// <summary>Adequa's linear program with no certificate before it and no tie-breaking after it.</summary>
internal sealed class SimplexAlone
{
    private readonly BusBalance _buses;
    private readonly PreparedTopology _intact;
    private readonly CopperPlate _start;
    private readonly NetworkFlows _flows;
    private readonly CurtailmentProgram _program;

    public SimplexAlone(LinearModel model)
    {
        _buses = new BusBalance(model.Grid, model.Demand);
        _intact = new PreparedTopology(model, []);
        _start = new CopperPlate(model.Order, model.Network.BusCount);
        _flows = new NetworkFlows(model.Network);
        _program = new CurtailmentProgram(model, _buses, _flows) { SettlesTies = false };
    }

    public static LinearModel ModelOf(Study study)
    {
        var prepared = new PreparedStudy(study, StudyPurpose.Run);
        var order = new ShedOrder(prepared.Grid, prepared.Demand, ShedRule.Least);
        return new LinearModel(prepared.Grid, prepared.Demand, order, new LinearNetwork(prepared.Grid, obeysKirchhoff: true, RatingSet.Normal), null);
    }

    public double ShedMw(BusData state)
    {
        state.CapacityMw.CopyTo(_buses.CapacityMw, 0);
        state.LoadMw.CopyTo(_buses.LoadMw, 0);
        _start.Dispatch(_buses, _intact.Topology.Islands.OfBus, _intact.Topology.Islands.Count);
        _flows.Begin(_intact, _start);
        return _program.Solve(_intact.Topology) ? _buses.TotalShedMw() : double.NaN;
    }
}
