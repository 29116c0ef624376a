namespace Adequa;

/// <summary>A branch that obeys Kirchhoff's voltage law: flow = susceptance × angle difference − shift flow. Its limit is the lowest that it ever has.</summary>
internal readonly record struct Line(int From, int To, double Susceptance, double ShiftFlowMw, double LimitMw);

/// <summary>A connection whose flow is chosen.</summary>
internal readonly record struct Link(int From, int To);

/// <summary>
/// The lossless network with nothing out, shared by all threads. Connections are numbered lines first, then links;
/// a transport model has links alone. Angles are scaled by the MVA base, so that flows come out in MW.
/// </summary>
/// <remarks>
/// One matrix is factored per study: B with every susceptance made positive and one bus of each island tied to
/// ground, which is positive definite whatever the data. A <see cref="Topology"/> corrects it by low rank.
/// A ground carries no flow while its island is in balance.
/// </remarks>
internal sealed class LinearNetwork
{
    public const double GroundSusceptance = 10;

    // Threads share this many numbers of update columns.
    private const long MostInColumns = 24_000_000;

    private readonly SparseLdl _factor;
    private readonly UpdateColumn?[] _columns;
    private long _inColumns;

    public LinearNetwork(Grid grid, bool obeysKirchhoff, RatingSet ratings)
    {
        BusCount = grid.Buses.Length;
        var lines = new List<Line>();
        var links = new List<Link>();
        foreach (var connection in grid.Connections)
        {
            int from = grid.BusIndex(connection.FromBus);
            int to = grid.BusIndex(connection.ToBus);
            var (forwardMw, backwardMw) = grid.LimitsOf(connection, ratings);
            Limits.Add((forwardMw, backwardMw));
            switch (connection)
            {
                case Branch { XPu: { } reactance } branch when obeysKirchhoff:
                    double susceptance = 1 / (reactance * (branch.Tap ?? 1));
                    lines.Add(new Line(from, to, susceptance, susceptance * double.DegreesToRadians(branch.ShiftDeg) * grid.BaseMva, forwardMw.Min));
                    break;
                default:
                    links.Add(new Link(from, to));
                    break;
            }
        }

        Lines = [.. lines];
        Links = [.. links];
        Interfaces = [.. grid.Interfaces.Select(limit => (grid.LimitsOf(limit, ratings), (int[])[.. Links.Index()
            .Where(link => (link.Item.From, link.Item.To) == (grid.BusIndex(limit.FromBus), grid.BusIndex(limit.ToBus)) || (link.Item.To, link.Item.From) == (grid.BusIndex(limit.FromBus), grid.BusIndex(limit.ToBus)))
            .Select(link => link.Item.From == grid.BusIndex(limit.FromBus) ? link.Index : ~link.Index)]))];
        HasVaryingLimits = grid.HasVaryingLimits;
        Islands = new Islands(BusCount, Lines.Select(line => (line.From, line.To)));
        var diagonal = new double[BusCount];
        foreach (var line in Lines)
        {
            diagonal[line.From] += Math.Abs(line.Susceptance);
            diagonal[line.To] += Math.Abs(line.Susceptance);
        }

        foreach (int bus in Islands.FirstBus)
        {
            diagonal[bus] += GroundSusceptance;
        }

        _factor = new SparseLdl(diagonal, Lines.Select(line => (line.From, line.To, -Math.Abs(line.Susceptance))));
        (Ends, Cuts, NoFlows, ShiftInjectionsMw) = ([.. Lines.Select(line => (line.From, line.To)), .. Links.Select(link => (link.From, link.To))], new LineCuts(BusCount, Lines), NewLineVector(), NewBusVector());
        _columns = new UpdateColumn?[BusCount + Lines.Length];
        SeriesCapacitors = [.. Enumerable.Range(0, Lines.Length).Where(line => Lines[line].Susceptance < 0)];
        foreach (var line in Lines.Where(line => line.ShiftFlowMw != 0))
        {
            (ShiftInjectionsMw[line.From], ShiftInjectionsMw[line.To], HasPhaseShifts) = (ShiftInjectionsMw[line.From] + line.ShiftFlowMw, ShiftInjectionsMw[line.To] - line.ShiftFlowMw, true);
        }

        ShiftAngles = AnglesAcross([.. ShiftInjectionsMw], NewLineVector());
    }

    public int BusCount { get; }

    public Line[] Lines { get; }

    public Link[] Links { get; }

    /// <summary>By connection.</summary>
    public List<(Parameter ForwardMw, Parameter BackwardMw)> Limits { get; } = [];

    public bool HasVaryingLimits { get; }

    /// <summary>Each with its links, as their complements where they run the other way.</summary>
    public ((Parameter ForwardMw, Parameter BackwardMw) Limits, int[] Links)[] Interfaces { get; }

    /// <summary>By connection.</summary>
    public (int From, int To)[] Ends { get; }

    public LineCuts Cuts { get; }

    /// <summary>The lines of negative reactance.</summary>
    public int[] SeriesCapacitors { get; }

    public bool HasPhaseShifts { get; }

    /// <summary>What the phase shifts amount to at each bus, and the angles across lines that this causes in the factored network.</summary>
    public double[] ShiftInjectionsMw { get; }

    public double[] ShiftAngles { get; }

    /// <summary>Zero on every line. It is shared, and never written.</summary>
    public double[] NoFlows { get; }

    /// <summary>The islands that lines alone make.</summary>
    public Islands Islands { get; }

    public double[] NewBusVector() => new double[VectorMath.Padded(BusCount)];

    public double[] NewLineVector() => new double[VectorMath.Padded(Lines.Length)];

    /// <summary>Null if there is no room to keep it. Two threads may both make one, and it is the same.</summary>
    public UpdateColumn? SharedColumn(int key) =>
        Volatile.Read(ref _columns[BusCount + key]) ?? (Interlocked.Add(ref _inColumns, _columns.Length) <= MostInColumns ? Interlocked.CompareExchange(ref _columns[BusCount + key], new UpdateColumn(this, key), null) ?? _columns[BusCount + key] : null);

    /// <summary>Replaces injections by angles in the factored network.</summary>
    public void SolveFactored(double[] values) => _factor.Solve(values);

    /// <summary>The angle across each line that some injections cause in the factored network. They are overwritten.</summary>
    public double[] AnglesAcross(double[] injections, double[] target)
    {
        SolveFactored(injections);
        return Across(injections, target);
    }

    /// <summary>The angle across each line.</summary>
    public double[] Across(double[] angles, double[]? target = null)
    {
        target ??= NewLineVector();
        var ends = Ends.AsSpan(0, Lines.Length);
        for (int line = 0; line < ends.Length; line++)
        {
            target[line] = angles[ends[line].From] - angles[ends[line].To];
        }

        return target;
    }
}
