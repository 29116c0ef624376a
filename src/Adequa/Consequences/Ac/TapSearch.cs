namespace Adequa;

/// <summary>
/// The optimum with tap changers, which stay put while nothing is lost. Otherwise their voltages are freed, and then
/// each in turn takes the better of the two steps beside its optimum.
/// </summary>
internal sealed class TapSearch(AcModel model, AcState state, AcOptimiser optimiser)
{
    public AcStatus Minimise()
    {
        Array.Clear(state.VoltageRange);
        var status = optimiser.Minimise();
        if (state.Taps.Count == 0 || (status == AcStatus.Solved && optimiser.Program.Solver.Objective <= 1e-6))
        {
            return status;
        }

        state.Taps.ForEach(tap => state.VoltageRange[tap.Bus] = (tap.Control.VMinPu ?? 0, tap.Control.VMaxPu ?? 0));
        status = optimiser.Minimise();
        foreach (var (bus, control) in state.Taps)
        {
            if (status == AcStatus.Solved && control.StepPu is { } step && model.Grid.Buses[bus].VMaxPu is { } own && optimiser.Voltage(bus) > 0)
            {
                double position = (optimiser.Voltage(bus) - own) / step;
                double[] voltages = [.. new[] { Math.Floor(position), Math.Ceiling(position) }.Select(steps => own + (steps * step)).Where(voltage => voltage >= control.VMinPu - 1e-9 && voltage <= control.VMaxPu + 1e-9)];
                status = Hold(bus, voltages.DefaultIfEmpty(own).MinBy(voltage => Hold(bus, voltage) == AcStatus.Solved ? optimiser.Program.Solver.Objective : double.PositiveInfinity));
            }
        }

        return status;
    }

    private AcStatus Hold(int bus, double voltagePu)
    {
        state.VoltageRange[bus] = (voltagePu, voltagePu);
        return optimiser.Minimise();
    }
}
