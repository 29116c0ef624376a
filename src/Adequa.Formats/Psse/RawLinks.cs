using System.Numerics;

namespace Adequa.Formats;

/// <summary>
/// Turns two-terminal DC lines into paired injections. What a converter draws depends on control modes and taps that the file
/// holds only in part, so it is taken from the stored voltages where those bear out its set point, and else from its own equations.
/// </summary>
internal static class RawLinks
{
    private sealed record Link(RawRecord Head, Bus From, Bus To, Complex FromDraw, Complex ToDraw, bool IsOn);

    public static DcLine[] Read(RawReader reader, PowerSystem system)
    {
        Link[] links = [.. reader.Raw.Entries("two-terminal DC").Select(entry => LineCommutated(reader, entry)), .. reader.Raw.Entries("VSC DC").Select(entry => VoltageSource(reader, entry))];
        var ends = links.Where(link => link.IsOn).SelectMany(link => new[] { (Bus: link.From.Id, Draw: link.FromDraw), (Bus: link.To.Id, Draw: link.ToDraw) }).ToLookup(end => end.Bus, end => end.Draw);
        return [.. links.Select(link =>
        {
            var (from, to) = link.IsOn ? (Settled(link.From.Id, link.FromDraw), Settled(link.To.Id, link.ToDraw)) : (link.FromDraw, link.ToDraw);
            reader.Remark("These DC lines are paired injections that run up to their schedule, and hold no voltage", link.Head.Text(0), link.IsOn);
            return new DcLine
            {
                Id = link.Head.IsNumber(0) ? $"DC{link.Head.Text(0)}" : link.Head.Text(0),
                FromBus = link.From.Id,
                ToBus = link.To.Id,
                ForwardMw = Math.Max(0, from.Real),
                BackwardMw = Math.Max(0, -from.Real),
                PMw = from.Real,
                LossMw = from.Real + to.Real,
                FromMvar = from.Imaginary,
                ToMvar = to.Imaginary,
                InService = link.IsOn,
                Origin = reader.Locate(link.Head),
            };
        })];

        Complex Settled(string bus, Complex draw)
        {
            var gap = StoredVoltages.SurplusAt(system, bus) - ends[bus].Aggregate(Complex.Add);
            double sizeMw = ends[bus].Sum(end => Math.Abs(end.Real));
            return sizeMw > 0 && Math.Abs(gap.Real) <= 1 + (0.02 * sizeMw) ? draw + (gap * Math.Abs(draw.Real) / sizeMw) : draw;
        }
    }

    private static Link LineCommutated(RawReader reader, RawRecord[] entry)
    {
        var (head, rectifier, inverter) = (entry[0], reader.BusAt(entry[1], 0), reader.BusAt(entry[2], 0));
        var (mode, ohm, demand, scheduledKv, compoundOhm) = (head.Whole(1, 0, 0, 2), head.Number(2), head.Number(3), head.Number(4), head.Number(6, 0));

        // The scheduled voltage is the inverter's plus a drop over the compounding resistance. A negative demand is the inverter's.
        double currentKa = mode == 2 ? demand / 1000 : mode == 0 || scheduledKv <= 0 ? 0 : Current(Math.Abs(demand), scheduledKv, (demand > 0 ? ohm : 0) - compoundOhm);
        double inverterKv = scheduledKv - (compoundOhm * currentKa);
        return new Link(
            head, rectifier, inverter, Bridge(entry[1], rectifier, inverterKv + (ohm * currentKa), currentKa, 1), Bridge(entry[2], inverter, inverterKv, currentKa, -1),
            mode > 0 && reader.IsInService(head, 1, rectifier, inverter));
    }

    /// <summary>Solves P = (V + R·I)·I.</summary>
    private static double Current(double mw, double kv, double ohm) => 2 * mw / (kv + Math.Sqrt(Math.Max(0, (kv * kv) + (4 * ohm * mw))));

    /// <summary>The power factor is about the DC voltage over the bridges' ideal no-load voltage.</summary>
    private static Complex Bridge(RawRecord record, Bus bus, double dcKv, double currentKa, int direction)
    {
        double bridges = record.Number(1);
        double idealKv = bridges * 3 * Math.Sqrt(2) / Math.PI * (bus.VmPu ?? 1) * record.Number(6) * record.Number(7, 1) / (record.Stated(8) ?? 1);
        double mw = (dcKv + (direction * 2 * bridges * record.Number(4, 0) * currentKa)) * currentKa;
        return new Complex(direction * mw, Math.Sqrt(Math.Max(0, Math.Pow(idealKv * currentKa, 2) - (mw * mw))));
    }

    /// <summary>One converter holds the DC voltage, and the other feeds a set power into its bus.</summary>
    private static Link VoltageSource(RawReader reader, RawRecord[] entry)
    {
        var (holder, feeder) = entry[1].Whole(1) == 1 ? (entry[1], entry[2]) : (entry[2], entry[1]);
        var (from, to) = (reader.BusAt(holder, 0), reader.BusAt(feeder, 0));
        bool isOn = holder.Whole(1) == 1 && feeder.Whole(1) == 2 && holder.Number(3) > 0 && reader.IsInService(entry[0], 1, from, to);
        double fedMw = isOn ? feeder.Number(3) : 0;
        double currentKa = isOn ? Math.Abs(fedMw) / holder.Number(3) : 0;
        double lossMw = (entry[0].Number(2) * currentKa * currentKa) + entry[1..].Sum(end => Math.Max(end.Number(7, 0), end.Number(5, 0) + (end.Number(6, 0) * 1000 * currentKa)) / 1000);
        return new Link(entry[0], from, to, Draw(holder, fedMw + lossMw), Draw(feeder, -fedMw), isOn);

        static Complex Draw(RawRecord end, double mw) =>
            new(mw, end.Whole(2, 1) == 2 && end.Number(4, 1) is var factor and not 0 and > -1 and < 1 ? mw * Math.Sqrt(1 - (factor * factor)) / factor : 0);
    }
}
