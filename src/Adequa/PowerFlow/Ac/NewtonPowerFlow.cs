namespace Adequa;

internal enum BusRole
{
    /// <summary>P and Q are given.</summary>
    Load,

    /// <summary>P and the voltage are given.</summary>
    Regulated,

    /// <summary>The voltage and the angle are given.</summary>
    Slack,

    /// <summary>Not energised.</summary>
    Dead,
}

/// <summary>One power flow in per unit: what is given, and the voltages that a solver starts from and leaves behind.</summary>
internal sealed class FlowCase(AcNetwork network)
{
    public BusRole[] Roles { get; } = new BusRole[network.BusCount];

    /// <summary>By connection.</summary>
    public bool[] IsIn { get; } = new bool[network.Ends.Length];

    /// <summary>The net injections that are scheduled.</summary>
    public double[] P { get; } = new double[network.BusCount];

    public double[] Q { get; } = new double[network.BusCount];

    /// <summary>The susceptance to ground that is switched in.</summary>
    public double[] Susceptance { get; } = [.. network.Shunts.Select(shunt => shunt.Imaginary)];

    public double[] Vm { get; } = new double[network.BusCount];

    public double[] Va { get; } = new double[network.BusCount];

    /// <summary>The net injections that the voltages give: P and Q of each bus in turn.</summary>
    public double[] Injections { get; } = new double[2 * network.BusCount];
}

/// <summary>
/// Newton's method in polar form on one fixed pattern. A given angle or voltage replaces its equation by an identity,
/// so neither bus roles nor outages change the pattern. Each thread has its own, and a solve allocates nothing.
/// </summary>
internal sealed class NewtonPowerFlow(AcNetwork network) : IPowerFlow
{
    private const int MostIterations = 25;

    private readonly BlockLu _jacobian = new(network.Plan);
    private readonly double[] _mismatch = new double[2 * network.BusCount];
    private readonly (double Sin, double Cos)[] _phases = new (double, double)[network.BusCount];

    public double TolerancePu { get; init; } = 1e-8;

    public int Iterations { get; private set; }

    public double LargestMismatchPu { get; private set; }

    /// <summary>The bus with the largest mismatch in the iteration that came closest.</summary>
    public int WorstBus { get; private set; }

    public bool Solve(FlowCase flow)
    {
        double closest = double.PositiveInfinity;
        for (Iterations = 0; ; Iterations++)
        {
            Linearise(flow);
            int worst = FindMismatch(flow);
            (closest, WorstBus) = LargestMismatchPu < closest ? (LargestMismatchPu, worst) : (closest, WorstBus);
            if (LargestMismatchPu <= TolerancePu || Iterations == MostIterations || !(LargestMismatchPu < 1e8))
            {
                return LargestMismatchPu <= TolerancePu;
            }

            _jacobian.Factor();
            _jacobian.Solve(_mismatch);
            for (int bus = 0; bus < network.BusCount; bus++)
            {
                flow.Va[bus] += _mismatch[2 * bus];
                flow.Vm[bus] += _mismatch[(2 * bus) + 1];
                if (flow.Vm[bus] < 0)
                {
                    (flow.Vm[bus], flow.Va[bus]) = (-flow.Vm[bus], flow.Va[bus] + Math.PI);
                }
            }
        }
    }

    private void Linearise(FlowCase flow)
    {
        var (vm, injections, roles) = (flow.Vm, flow.Injections, flow.Roles);
        _jacobian.Clear();
        for (int bus = 0; bus < vm.Length; bus++)
        {
            _phases[bus] = Math.SinCos(flow.Va[bus]);
            var (g, b) = (network.Shunts[bus].Real, flow.Susceptance[bus]);
            (injections[2 * bus], injections[(2 * bus) + 1]) = (g * vm[bus] * vm[bus], -b * vm[bus] * vm[bus]);
            _jacobian.Diagonal[bus] = new Block2(0, 2 * g * vm[bus], 0, -2 * b * vm[bus]);
        }

        for (int index = 0; index < network.Branches.Length; index++)
        {
            if (!flow.IsIn[index])
            {
                continue;
            }

            var branch = network.Branches[index];
            var (from, to) = (branch.From, branch.To);
            var point = branch.PowerAt(vm, _phases);
            branch.AddTo(injections, point.Value);
            _jacobian.Diagonal[from] += new Block2(point.ByAngle[0], point.ByFrom[0], point.ByAngle[1], point.ByFrom[1]);
            _jacobian.Diagonal[to] += new Block2(-point.ByAngle[2], point.ByTo[2], -point.ByAngle[3], point.ByTo[3]);
            _jacobian.OffDiagonal(branch.Edge, branch.IsForward) += RowsOf(roles[from], new Block2(-point.ByAngle[0], point.ByTo[0], -point.ByAngle[1], point.ByTo[1]), 0);
            _jacobian.OffDiagonal(branch.Edge, !branch.IsForward) += RowsOf(roles[to], new Block2(point.ByAngle[2], point.ByFrom[2], point.ByAngle[3], point.ByFrom[3]), 0);
        }
    }

    private int FindMismatch(FlowCase flow)
    {
        int worst = 0;
        double largest = 0;
        for (int bus = 0; bus < network.BusCount; bus++)
        {
            var role = flow.Roles[bus];
            _jacobian.Diagonal[bus] = RowsOf(role, _jacobian.Diagonal[bus], 1);
            double p = _mismatch[2 * bus] = role <= BusRole.Regulated ? flow.P[bus] - flow.Injections[2 * bus] : 0;
            double q = _mismatch[(2 * bus) + 1] = role == BusRole.Load ? flow.Q[bus] - flow.Injections[(2 * bus) + 1] : 0;
            double size = Math.Max(Math.Abs(p), Math.Abs(q));
            (worst, largest) = size > largest || double.IsNaN(size) ? (bus, size) : (worst, largest);
        }

        LargestMismatchPu = largest;
        return worst;
    }

    /// <summary>Keeps the rows of the equations that a bus has, and puts a multiple of the identity in the others.</summary>
    private static Block2 RowsOf(BusRole role, in Block2 block, double identity) =>
        role == BusRole.Load ? block : role == BusRole.Regulated ? new Block2(block.A, block.B, 0, identity) : new Block2(identity, 0, 0, identity);
}
