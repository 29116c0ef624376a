namespace Adequa;

/// <summary>A way to solve a <see cref="FlowCase"/> from the voltages that it holds.</summary>
internal interface IPowerFlow
{
    bool Solve(FlowCase flow);
}

/// <summary>
/// The fast decoupled method (Stott and Alsac 1974): ΔP/V = B′Δθ and ΔQ/V = B″ΔV in turn, with constant matrices.
/// A step that raises the sum of squared mismatches is halved until it does not (Kumar 1984). Each thread has its own.
/// </summary>
internal sealed class FastDecoupledPowerFlow(AcNetwork network) : IPowerFlow
{
    private const int MostIterations = 30;
    private const double TolerancePu = 1e-5;
    private const double ShortestStep = 1e-4;
    private const int Active = 0;
    private const int Reactive = 1;

    // B′ and B″ are the two diagonals of one matrix of blocks, and so share a factorisation.
    private readonly BlockLu _matrices = new(network.Plan);
    private readonly double[] _step = new double[2 * network.BusCount];
    private readonly (double Sin, double Cos)[] _phases = new (double, double)[network.BusCount];

    public bool Solve(FlowCase flow)
    {
        Factor(flow);
        UpdateInjections(flow, anglesMoved: true);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (Math.Max(Mismatch(flow, Active).Largest, Mismatch(flow, Reactive).Largest) <= TolerancePu)
            {
                return true;
            }

            if (!HalfStep(flow, Active, flow.Va) || !HalfStep(flow, Reactive, flow.Vm))
            {
                return false;
            }
        }

        return false;
    }

    /// <summary>The angles of the DC model, at flat voltages.</summary>
    public void SolveDc(FlowCase flow)
    {
        Factor(flow);
        Array.Clear(_step);
        for (int bus = 0; bus < network.BusCount; bus++)
        {
            _step[2 * bus] = Solves(flow.Roles[bus], Active) ? flow.P[bus] : 0;
        }

        for (int index = 0; index < network.Branches.Length; index++)
        {
            var branch = network.Branches[index];
            double shiftFlow = flow.IsIn[index] ? branch.Shift * branch.DcSusceptance : 0;
            _step[2 * branch.From] += Solves(flow.Roles[branch.From], Active) ? shiftFlow : 0;
            _step[2 * branch.To] -= Solves(flow.Roles[branch.To], Active) ? shiftFlow : 0;
        }

        _matrices.Solve(_step);
        for (int bus = 0; bus < network.BusCount; bus++)
        {
            (flow.Va[bus], flow.Vm[bus]) = (_step[2 * bus], flow.Roles[bus] == BusRole.Dead ? 0 : 1);
        }
    }

    private static bool Solves(BusRole role, int part) => part == Active ? role <= BusRole.Regulated : role == BusRole.Load;

    private bool HalfStep(FlowCase flow, int part, double[] values)
    {
        double before = Mismatch(flow, part).Squares;
        _matrices.Solve(_step);
        for (double share = 1, taken = 0; share >= ShortestStep; taken = share, share /= 2)
        {
            for (int bus = 0; bus < values.Length; bus++)
            {
                values[bus] += (share - taken) * _step[(2 * bus) + part];
            }

            UpdateInjections(flow, anglesMoved: part == Active);
            if (Mismatch(flow, part, keepsStep: true).Squares <= before + 1e-14)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Also makes the mismatches over their voltages the right side of the next step.</summary>
    private (double Squares, double Largest) Mismatch(FlowCase flow, int part, bool keepsStep = false)
    {
        double squares = 0, largest = 0;
        double[] scheduled = part == Active ? flow.P : flow.Q;
        for (int bus = 0; bus < scheduled.Length; bus++)
        {
            double mismatch = Solves(flow.Roles[bus], part) ? scheduled[bus] - flow.Injections[(2 * bus) + part] : 0;
            (squares, largest) = (squares + (mismatch * mismatch), Math.Max(largest, Math.Abs(mismatch)));
            if (!keepsStep)
            {
                (_step[(2 * bus) + part], _step[(2 * bus) + 1 - part]) = (mismatch == 0 ? 0 : mismatch / flow.Vm[bus], 0);
            }
        }

        return (squares, largest);
    }

    private void UpdateInjections(FlowCase flow, bool anglesMoved)
    {
        var (vm, injections) = (flow.Vm, flow.Injections);
        for (int bus = 0; bus < vm.Length; bus++)
        {
            _phases[bus] = anglesMoved ? Math.SinCos(flow.Va[bus]) : _phases[bus];
            (injections[2 * bus], injections[(2 * bus) + 1]) = (network.Shunts[bus].Real * vm[bus] * vm[bus], -flow.Susceptance[bus] * vm[bus] * vm[bus]);
        }

        for (int index = 0; index < network.Branches.Length; index++)
        {
            if (flow.IsIn[index])
            {
                var branch = network.Branches[index];
                branch.AddTo(injections, branch.PowerAt(vm, _phases).Value);
            }
        }
    }

    private void Factor(FlowCase flow)
    {
        _matrices.Clear();
        for (int index = 0; index < network.Branches.Length; index++)
        {
            if (flow.IsIn[index])
            {
                var branch = network.Branches[index];
                var (from, to) = (flow.Roles[branch.From], flow.Roles[branch.To]);
                _matrices.Diagonal[branch.From] += new Block2(branch.DcSusceptance, 0, 0, branch.Power.A[1]);
                _matrices.Diagonal[branch.To] += new Block2(branch.DcSusceptance, 0, 0, branch.Power.B[3]);
                var between = new Block2(Solves(from, Active) && Solves(to, Active) ? -branch.DcSusceptance : 0, 0, 0, Solves(from, Reactive) && Solves(to, Reactive) ? branch.Power.C[1] : 0);
                _matrices.OffDiagonal(branch.Edge, true) += between;
                _matrices.OffDiagonal(branch.Edge, false) += between;
            }
        }

        for (int bus = 0; bus < network.BusCount; bus++)
        {
            ref var own = ref _matrices.Diagonal[bus];
            own = new Block2(Solves(flow.Roles[bus], Active) ? own.A : 1, 0, 0, Solves(flow.Roles[bus], Reactive) ? own.D - flow.Susceptance[bus] : 1);
        }

        _matrices.Factor();
    }
}
