using System.Numerics;

namespace Adequa.Formats;

/// <summary>Turns PSS/E transformers, in any of their units, into branches. Three windings become three branches to a star bus.</summary>
internal sealed class RawTransformers(RawReader reader)
{
    // A leg of a star may work out to no reactance at all.
    private const double LeastReactancePu = 1e-6;

    private readonly RawFile _raw = reader.Raw;

    // Where the fields after a winding's ratings start.
    private readonly int _control = reader.Raw.Revision >= 34 ? 15 : 6;
    private readonly int _limits = reader.Raw.Revision switch { 35 => 18, 34 => 17, _ => 8 };

    public Branch[] Read(RawRecord[] entry)
    {
        var (head, impedances) = (entry[0], entry[1]);
        Bus[] buses = [.. Enumerable.Range(0, entry.Length - 2).Select(winding => reader.BusAt(head, winding))];
        string id = $"{string.Join('-', buses.Select(bus => bus.Id))}-{head.Text(3, "1")}";
        double[] ratios = [.. buses.Select((bus, winding) => InPu(entry, winding, bus, entry[2 + winding].Stated(0)))];
        var magnetising = Magnetising(entry, buses[0]);
        if (buses.Length == 2)
        {
            // The second winding's ratio is moved through the impedance to the first.
            var branch = Winding(entry, 0, id, buses[0], buses[1].Id, Impedance(entry, 0) * Correction(entry, 0, ratios[0]) * ratios[1] * ratios[1], ratios[0] / ratios[1]);
            return [branch with { GFromPu = magnetising.Real, BFromPu = magnetising.Imaginary, InService = reader.IsInService(head, 11, buses), TapControl = Control(entry, buses, ratios[1]) }];
        }

        reader.Add(new Bus { Id = id, LoadMvar = 0, VMinPu = 0, VMaxPu = 2, VmPu = impedances.Stated(9) ?? 1, VaDeg = impedances.Number(10, 0), Area = buses[0].Area, Origin = reader.Locate(head) });
        bool correctsPairs = _raw.Revision >= 34 && head.Whole(21, 0) == 1;
        Complex[] pairs = [.. Enumerable.Range(0, 3).Select(pair => Impedance(entry, pair) * (correctsPairs ? Correction(entry, pair, ratios[pair]) : 1))];
        int windingOut = head.Whole(11, 1, 0, 4) switch { 2 => 1, 3 => 2, 4 => 0, _ => -1 };
        return [.. buses.Select((bus, winding) =>
        {
            var leg = (pairs[winding] + pairs[(winding + 2) % 3] - pairs[(winding + 1) % 3]) / 2 * (correctsPairs ? 1 : Correction(entry, winding, ratios[winding]));
            return Winding(entry, winding, $"{id}-w{winding + 1}", bus, id, Math.Abs(leg.Imaginary) < LeastReactancePu ? new Complex(leg.Real, LeastReactancePu) : leg, ratios[winding]) with
            {
                GFromPu = winding == 0 ? magnetising.Real : 0,
                BFromPu = winding == 0 ? magnetising.Imaginary : 0,
                InService = reader.IsInService(head, 11, bus) && winding != windingOut,
            };
        })];
    }

    /// <summary>CW: a winding's voltage is in per unit of its bus, in kV, or in per unit of its own nominal voltage.</summary>
    private static double InPu(RawRecord[] entry, int winding, Bus bus, double? value)
    {
        double BusKv() => bus.BaseKv ?? throw entry[0].Fault($"Bus {bus.Id} has no base voltage, which this transformer's units need", "Give it.");
        return entry[0].Whole(4, 1, 1, 3) switch
        {
            1 => value ?? 1,
            2 => value / BusKv() ?? 1,
            _ => (value ?? 1) * (entry[2 + winding].Stated(1) is { } nominalKv ? nominalKv / BusKv() : 1),
        };
    }

    /// <summary>The part of a size that is at right angles to another part.</summary>
    private static double Remainder(double size, double part, RawRecord record) =>
        size >= part ? Math.Sqrt((size * size) - (part * part)) : throw record.Fault("A loss is larger than its impedance or exciting current allows", "Give losses in watts.");

    private Branch Winding(RawRecord[] entry, int winding, string id, Bus from, string to, Complex impedance, double tap) => RawReader.WithRatings(
        new Branch
        {
            Id = id,
            FromBus = from.Id,
            ToBus = to,
            RPu = impedance.Real,
            XPu = impedance.Imaginary,
            BPu = 0,
            Tap = tap,
            ShiftDeg = entry[2 + winding].Number(2, 0),
            IsTransformer = true,
            IsMeteredAtTo = entry[0].Whole(9, 2) == winding + 1,
            Origin = reader.Locate(entry[0]),
        },
        entry[2 + winding],
        3);

    /// <summary>CZ: on the system's base, on the winding's, or as load loss in watts and a size on the winding's.</summary>
    private Complex Impedance(RawRecord[] entry, int pair)
    {
        var (first, second, baseMva) = (entry[1].Number(3 * pair, 0), entry[1].Number((3 * pair) + 1), entry[1].Stated((3 * pair) + 2) ?? _raw.BaseMva);
        return entry[0].Whole(5, 1, 1, 3) switch
        {
            1 => new Complex(first, second),
            2 => new Complex(first, second) * _raw.BaseMva / baseMva,
            _ => new Complex(first / 1e6 / baseMva, Remainder(second, first / 1e6 / baseMva, entry[1])) * _raw.BaseMva / baseMva,
        };
    }

    /// <summary>CM: on the system's base, or as no-load loss in watts and exciting current on the first winding's base.</summary>
    private Complex Magnetising(RawRecord[] entry, Bus bus)
    {
        var (first, second) = (entry[0].Number(7, 0), entry[0].Number(8, 0));
        if (entry[0].Whole(6, 1, 1, 2) == 1)
        {
            return new Complex(first, second);
        }

        double conductance = first / 1e6 / _raw.BaseMva;
        double size = second * (entry[1].Stated(2) ?? _raw.BaseMva) / _raw.BaseMva;
        return new Complex(conductance, second == 0 ? 0 : -Remainder(size, conductance, entry[0])) * Math.Pow(bus.BaseKv / entry[2].Stated(1) ?? 1, 2);
    }

    /// <summary>The factor of a winding's correction table at its ratio, or at its angle if it controls active power.</summary>
    private Complex Correction(RawRecord[] entry, int winding, double ratio)
    {
        var record = entry[2 + winding];
        int number = record.Whole(_limits + 5, 0);
        if (number == 0 || _raw.Entries("impedance correction").FirstOrDefault(table => table[0].Whole(0) == number) is not { } lines)
        {
            reader.Remark("These impedance correction tables are named but not given", $"{number} (line {record.Line})", number != 0);
            return 1;
        }

        int width = _raw.Revision >= 34 ? 3 : 2;
        var points = lines.SelectMany(line => Enumerable.Range(0, line.Count).Select(field => line.Number(field, 0))).Skip(1).Chunk(width)
            .TakeWhile(point => point.Length == width && point.Any(value => value != 0)).Select(point => (At: point[0], Factor: new Complex(point[1], width == 3 ? point[2] : 0))).ToArray();
        double at = Math.Abs(record.Whole(_control, 0)) is 3 or 5 ? record.Number(2, 0) : ratio;
        int above = Array.FindIndex(points, point => point.At > at);
        return points.Length == 0 ? 1 : above <= 0 ? points[above < 0 ? ^1 : 0].Factor
            : points[above - 1].Factor + ((points[above].Factor - points[above - 1].Factor) * (at - points[above - 1].At) / (points[above].At - points[above - 1].At));
    }

    private TapControl? Control(RawRecord[] entry, Bus[] buses, double secondRatio)
    {
        var record = entry[2];
        if (record.Whole(_control, 0) != 1 || record.Whole(_control + 1, 0) == 0)
        {
            return null;
        }

        var bus = reader.BusAt(record, _control + 1);
        var (most, least) = (InPu(entry, 0, buses[0], record.Number(_limits, 1.1)) / secondRatio, InPu(entry, 0, buses[0], record.Number(_limits + 1, 0.9)) / secondRatio);
        bool isOnFirstSide = bus == buses[0] || (bus != buses[1] && record.Whole(_control + 1) < 0);
        double step = (most - least) / Math.Max(1, record.Whole(_limits + 4, 33) - 1);
        return new TapControl(bus.Id, record.Number(_limits + 3, 0.9), record.Number(_limits + 2, 1.1), least, most, isOnFirstSide ? step : -step);
    }
}
