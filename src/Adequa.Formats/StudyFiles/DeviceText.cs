using System.Globalization;

namespace Adequa.Formats;

/// <summary>Reads the short form in which a command names a device to try.</summary>
internal static class DeviceText
{
    private const string NewId = "new";

    /// <summary>Null for a second circuit.</summary>
    public static Equipment? Read(PowerSystem system, string text)
    {
        var names = new EquipmentNames(system);
        if (names.Has(text))
        {
            var problems = new ProblemList();
            var found = names.Find(text, default, problems);
            problems.ThrowIfErrors();
            return found;
        }

        string[] parts = text.Split(':', ',');
        double[] sizes = [.. parts.Skip(1).Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double size) && size >= 0 ? size : double.NaN)];
        var perfect = new OutageData { ForcedOutageRate = 0 };
        return (parts[0].ToLowerInvariant(), sizes) switch
        {
            ("second-circuit", []) => null,
            ("svc", [>= 0 and var mvar]) => Shunt(CompensatorKind.Svc, -mvar, mvar),
            ("statcom", [>= 0 and var mvar]) => Shunt(CompensatorKind.Statcom, -mvar, mvar),
            ("capacitor", [>= 0 and var mvar]) => Shunt(CompensatorKind.Shunt, 0, mvar),
            ("tcsc", [>= 0 and var reactancePu]) => new SeriesCompensator { Id = NewId, Branch = "", XMinPu = -reactancePu, XMaxPu = reactancePu, Outages = perfect },
            ("generator", [>= 0 and var mw]) => new Generator { Id = NewId, Bus = "", CapacityMw = mw, QMinMvar = 0, QMaxMvar = 0, Outages = perfect },
            ("storage", [>= 0 and var mw, >= 0 and var mwh]) => new Storage { Id = NewId, Bus = "", DischargeMw = mw, EnergyMwh = mwh, Outages = perfect },
            _ => throw ProblemList.Refusal(
                new Site(null, Value: text), $"This is neither the id of any equipment nor a device to try.",
                "Give an id, second-circuit, svc:MVAR, statcom:MVAR, capacitor:MVAR, tcsc:PU, generator:MW or storage:MW,MWH."),
        };

        Compensator Shunt(CompensatorKind kind, double minMvar, double maxMvar) => new() { Id = NewId, Bus = "", Type = kind, QMinMvar = minMvar, QMaxMvar = maxMvar, Outages = perfect };
    }
}
