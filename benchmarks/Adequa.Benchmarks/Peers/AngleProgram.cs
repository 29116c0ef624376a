namespace Adequa.Benchmarks;

/// <summary>The capacity and load of each bus in one state.</summary>
internal sealed record BusData(double[] CapacityMw, double[] LoadMw);

/// <summary>
/// Least curtailment as a general solver is given it, in per unit: bus angles, a balance row for each bus and
/// a row for each limit. The first columns are the served loads and then the generation, whose upper bounds
/// are all that changes between states.
/// </summary>
internal sealed class AngleProgram
{
    private const double BaseMva = 100;

    private readonly LinearModel _model;

    public AngleProgram(LinearModel model)
    {
        _model = model;
        var network = model.Network;
        int firstAngle = BoundedColumns;
        ColumnCount = firstAngle + network.BusCount;
        var balances = Enumerable.Range(0, network.BusCount).Select(_ => new Dictionary<int, double>()).ToArray();
        var shifts = new double[network.BusCount];
        foreach (var (column, bus) in model.Order.LoadBuses.Concat(model.SupplyBuses).Index())
        {
            balances[bus][column] = column < LoadColumns ? -1 : 1;
        }

        foreach (var line in network.Lines)
        {
            foreach (var (bus, sign) in new[] { (line.From, -1), (line.To, 1) })
            {
                balances[bus][firstAngle + line.From] = balances[bus].GetValueOrDefault(firstAngle + line.From) + (sign * line.Susceptance);
                balances[bus][firstAngle + line.To] = balances[bus].GetValueOrDefault(firstAngle + line.To) - (sign * line.Susceptance);
                shifts[bus] += sign * line.ShiftFlowMw / BaseMva;
            }

            if (double.IsFinite(line.LimitMw))
            {
                Rows.Add((new() { [firstAngle + line.From] = line.Susceptance, [firstAngle + line.To] = -line.Susceptance },
                    (line.ShiftFlowMw - line.LimitMw) / BaseMva, (line.ShiftFlowMw + line.LimitMw) / BaseMva));
            }
        }

        Rows.AddRange(balances.Select((terms, bus) => (terms, shifts[bus], shifts[bus])));
    }

    public int LoadColumns => _model.Order.LoadBuses.Length;

    public int BoundedColumns => LoadColumns + _model.SupplyBuses.Length;

    public int ColumnCount { get; }

    public List<(Dictionary<int, double> Terms, double Lower, double Upper)> Rows { get; } = [];

    /// <summary>The first angle is the reference.</summary>
    public (double Lower, double Upper) FirstBounds(int column) => column <= BoundedColumns ? (0, 0) : (double.NegativeInfinity, double.PositiveInfinity);

    public double UpperBound(int column, BusData state) =>
        (column < LoadColumns ? state.LoadMw[_model.Order.LoadBuses[column]] : state.CapacityMw[_model.SupplyBuses[column - LoadColumns]]) / BaseMva;

    public static double ShedMw(BusData state, double servedPu) => state.LoadMw.Sum() - (servedPu * BaseMva);
}
