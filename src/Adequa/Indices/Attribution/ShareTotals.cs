using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>The energy lost by cause and by outage, and the prices over time, in the slots of a <see cref="ShareLayout"/>.</summary>
internal sealed class ShareTotals(ShareLayout layout)
{
    // An outage is part of a state's combination if it bears this share of the loss.
    private const double LeastShare = 0.1;

    private readonly Blame _blame = new(layout);

    public double[] Totals { get; } = new double[layout.Count];

    public Combinations Combinations { get; } = new();

    public bool IsEmpty => Combinations.TotalMwh == 0;

    /// <param name="loss">A state that loses load.</param>
    /// <param name="lostMw">What counts of it.</param>
    /// <param name="hours">The time in it.</param>
    public void Add(in Loss loss, double lostMw, double hours)
    {
        if (loss.Why is not { } why || lostMw * hours <= 0)
        {
            return;
        }

        double shedMw = why[LossCause.Capacity] + why[LossCause.Isolation] + why[LossCause.Congestion] + why[LossCause.Voltage];
        for (int cause = 0; cause < Explanation.CauseCount; cause++)
        {
            Totals[cause] += lostMw * hours * why.Values[cause] / shedMw;
        }

        AddOutages(_blame.Of(loss, why, shedMw), lostMw * hours);
        if (layout.HasPrices)
        {
            AddPrices(why, loss.BusesBeyondHelp, hours);
        }
    }

    /// <summary>Lays some energy to slots by their shares.</summary>
    public void AddOutages(ReadOnlySpan<(int Slot, double Share)> shares, double energyMwh)
    {
        Span<int> members = stackalloc int[Combination.Largest];
        int count = 0;
        (double Share, int Slot) last = (double.MaxValue, 0);
        foreach (var (slot, share) in shares)
        {
            Totals[slot] += share * energyMwh;
        }

        // The largest few, and at least one.
        while (count < Math.Min(members.Length, shares.Length))
        {
            (double Share, int Slot) next = default;
            foreach (var (slot, share) in shares)
            {
                bool follows = share < last.Share || (share == last.Share && slot > last.Slot);
                next = slot != ShareLayout.NoOutage && follows && (share > next.Share || (share == next.Share && slot < next.Slot)) ? (share, slot) : next;
            }

            if (next.Slot == 0 || (count > 0 && next.Share < LeastShare))
            {
                break;
            }

            members[count++] = (last = next).Slot;
        }

        Combinations.Add(Combination.Of(members[..count]), energyMwh);
    }

    public void Merge(ShareTotals other)
    {
        for (int slot = 0; slot < Totals.Length && !other.IsEmpty; slot++)
        {
            Totals[slot] += other.Totals[slot];
        }

        Combinations.Merge(other.Combinations);
    }

    public void Transfer(Archive archive)
    {
        archive.Values<double>(Totals);
        Combinations.Transfer(archive);
    }

    public void Clear()
    {
        if (!IsEmpty)
        {
            Array.Clear(Totals);
            Combinations.Clear();
        }
    }

    /// <summary>For a method that adds up expected values, and not years.</summary>
    public LossAttribution? Describe(Estimate? eens) => layout.Describe(eens, slot => new Estimate(Totals[slot], eens?.Unit ?? ""), Combinations.Shares);

    private void AddPrices(Explanation why, ReadOnlySpan<int> busesBeyondHelp, double hours)
    {
        var totals = Totals.AsSpan(layout.FirstPrice);
        var prices = why.Values.AsSpan(Explanation.CauseCount, totals.Length);
        var wholeTotals = MemoryMarshal.Cast<double, Vector256<double>>(totals);
        var wholePrices = MemoryMarshal.Cast<double, Vector256<double>>(prices);
        for (int index = 0; index < wholeTotals.Length; index++)
        {
            wholeTotals[index] += hours * wholePrices[index];
        }

        for (int index = wholeTotals.Length * Vector256<double>.Count; index < totals.Length; index++)
        {
            totals[index] += hours * prices[index];
        }

        foreach (int bus in busesBeyondHelp)
        {
            totals[bus] -= hours * prices[bus];
        }
    }
}
