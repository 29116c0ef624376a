using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>Up to four slots of culprits, packed in rising order.</summary>
internal readonly record struct Combination(UInt128 Key)
{
    public const int Largest = 4;

    public static Combination Of(Span<int> slots)
    {
        UInt128 key = 0;
        slots.Sort();
        foreach (int slot in slots[..Math.Min(Largest, slots.Length)])
        {
            key = (key << 32) | (uint)slot;
        }

        return new Combination(key);
    }

    public IEnumerable<int> Members() => Key is var key ? Enumerable.Range(0, Largest).Reverse().Select(position => (int)(uint)(key >> (32 * position))).Where(slot => slot > 0) : [];
}

/// <summary>The energy lost by each combination of outages. Where they grow too many, the smaller ones are forgotten.</summary>
internal sealed class Combinations
{
    private const int MostKept = 40_000;

    public Dictionary<Combination, double> EnergyMwh { get; private set; } = [];

    /// <summary>With that of the forgotten ones.</summary>
    public double TotalMwh { get; set; }

    public IEnumerable<(Combination Slots, double Share)> Shares => EnergyMwh.Select(one => (one.Key, one.Value / TotalMwh));

    public void Add(Combination combination, double energyMwh)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(EnergyMwh, combination, out _) += energyMwh;
        TotalMwh += energyMwh;
    }

    public void Merge(Combinations other, double weight = 1)
    {
        double totalMwh = TotalMwh + (weight * other.TotalMwh);
        foreach (var (combination, energyMwh) in other.EnergyMwh)
        {
            Add(combination, weight * energyMwh);
        }

        TotalMwh = totalMwh;
        EnergyMwh = EnergyMwh.Count <= MostKept ? EnergyMwh : EnergyMwh.OrderByDescending(one => one.Value).Take(MostKept / 2).ToDictionary();
    }

    public void Transfer(Archive archive)
    {
        TotalMwh = archive.Value(TotalMwh);
        archive.Map(EnergyMwh);
    }

    public void Clear()
    {
        EnergyMwh.Clear();
        TotalMwh = 0;
    }
}
