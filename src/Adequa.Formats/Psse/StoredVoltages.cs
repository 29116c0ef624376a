using System.Numerics;

namespace Adequa.Formats;

/// <summary>What the voltages that a case holds say of its balance.</summary>
internal static class StoredVoltages
{
    /// <summary>What a bus's units give beyond its load, shunts and branches, in MW and Mvar. In a solved case its converters draw that.</summary>
    public static Complex SurplusAt(PowerSystem system, string id)
    {
        var buses = system.Buses.ToDictionary(bus => bus.Id);
        Complex Voltage(string bus) => Complex.FromPolarCoordinates(buses[bus].VmPu ?? 1, double.DegreesToRadians(buses[bus].VaDeg ?? 0));
        var (own, squared) = (buses[id], Math.Pow(Voltage(id).Magnitude, 2));
        var surplus = new Complex(-own.LoadMw - (own.ShuntMw * squared), (own.ShuntMvar * squared) - (own.LoadMvar ?? 0));
        foreach (var source in system.Sources.Where(source => source.InService && source.Bus == id))
        {
            surplus += new Complex((source as Generator)?.PMw ?? 0, (source.QMvar ?? 0) * (source is Compensator ? squared : 1));
        }

        foreach (var exchange in system.Exchanges.Where(exchange => exchange.Bus == id))
        {
            surplus -= new Complex(exchange.ExportMw, exchange.ExportMvar);
        }

        foreach (var branch in system.Branches.Where(branch => branch.InService && (branch.FromBus == id || branch.ToBus == id)))
        {
            var flow = new AcBranch(branch, 0, 0, 0, default).Flow(Voltage(branch.FromBus), Voltage(branch.ToBus));
            surplus -= system.BaseMva * (branch.FromBus == id ? flow.FromPower : flow.ToPower);
        }

        return surplus;
    }
}
