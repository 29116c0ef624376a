using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>What is known of one set of outages, with identical units merged.</summary>
internal sealed class OutagePattern(int[] key)
{
    /// <summary>For each element that is not whole: the first of its twins, and the two halves of its availability.</summary>
    public int[] Key => key;

    /// <summary>For a consequence's own use: one bit for each level of load that has been tested, and for each that was served.</summary>
    public int Tested { get; set; }

    public int Served { get; set; }

    public Dictionary<(double Level, double Factor, int[]? Step), (bool IsSolved, SavedLosses Losses)>? Outcomes { get; private set; }

    public long Size { get; private set; } = 20 + (key.Length / 2);

    public void Add((double, double, int[]?) load, (bool, SavedLosses Losses) outcome)
    {
        (Outcomes ??= [])[load] = outcome;
        Size += 30 + (2 * outcome.Losses.Values.Length) + outcome.Losses.OffersMw.Length + (outcome.Losses.Why.Length / 2);
    }
}

/// <summary>
/// A consequence whose solves are costly, so that equal states are solved once. Every solve starts from a fixed point
/// and from the one state that stands for its pattern, which makes what is cached a pure function of its key.
/// </summary>
internal abstract class PatternConsequence : MemorylessConsequence
{
    /// <summary>48 MB of numbers for each thread.</summary>
    public const long CacheBudget = 6_000_000;

    private readonly BoundedCache<OutagePattern> _patterns;
    private readonly BoundedCache<int[]> _stepKeys = new(key => key, key => key.Length + 10, CacheBudget / 8);
    private readonly List<(int Twin, double Availability)> _sorted = [];
    private readonly List<int> _key = [];
    private readonly double[] _availability;
    private readonly bool _neverRepeats;
    private OutagePattern? _pattern;

    protected PatternConsequence(AcModel model, ChannelSet channels, long cacheBudget)
        : base(model.Grid, model.Demand, channels)
    {
        Model = model;
        _neverRepeats = model.Grid.Farms.Any(farm => farm.Model.Law is WeibullOutput);
        _patterns = new(key => new OutagePattern(key), pattern => pattern.Size, cacheBudget);
        _availability = new double[model.Grid.Elements.Length];
    }

    protected AcModel Model { get; }

    /// <summary>The elements that are not whole.</summary>
    protected List<int> Impaired { get; } = [];

    protected OutagePattern Present => _pattern ??= FindPattern();

    protected sealed override bool ServesAnyShareOfServedLoad => false;

    protected sealed override void OnRestored()
    {
        Impaired.Clear();
        _pattern = null;
    }

    protected sealed override void OnChanged(int element, double changeInAvailability)
    {
        if (changeInAvailability == 0)
        {
            return;
        }

        Impaired.Remove(element);
        if (State.Availability[element] != 1)
        {
            Impaired.Add(element);
        }

        _pattern = null;
    }

    protected override bool Solve(int step)
    {
        if (_neverRepeats)
        {
            return SolveInFull(step, PatternAvailability());
        }

        // Where loads move together, hours of equal load are one state.
        int row = Conditions.Demand.Rows[step];
        var key = (Model.Demand.IsProportional ? Model.Demand.Level(row) : row, Conditions.LoadFactor, Buses.HasOffers || Grid.VariesByHour ? StepKey(step) : null);
        if (Present.Outcomes is null || !Present.Outcomes.TryGetValue(key, out var outcome))
        {
            Present.Add(key, outcome = (SolveInFull(step, PatternAvailability()), Buses.SaveLosses()));
        }

        Buses.RestoreLosses(outcome.Losses);
        return outcome.IsSolved;
    }

    /// <summary>Sets the losses in <see cref="MemorylessConsequence.Buses"/>. False if the state stays unsolved.</summary>
    protected abstract bool SolveInFull(int step, ReadOnlySpan<double> availability);

    /// <summary>Splits what is shed by cause, if the study asks why.</summary>
    protected void SplitCauses(LossCause rest, bool setsPrices)
    {
        var parts = Model.Network.IslandsOf([.. Grid.Connections.Select((_, connection) => State.IsConnected(connection))], withLinks: true);
        double[] capacityMw = [.. Buses.CapacityMw];
        Buses.AddOffersToCapacity();
        double strandedMw = 0;
        foreach (int bus in Enumerable.Range(0, capacityMw.Length).Where(bus => Model.SlackBuses?.All(slack => parts.OfBus[slack] != parts.OfBus[bus]) == true))
        {
            (strandedMw, Buses.CapacityMw[bus]) = (strandedMw + Buses.CapacityMw[bus], 0);
        }

        Causes?.Split(parts.OfBus, parts.Count, rest, strandedMw, setsPrices);
        capacityMw.CopyTo(Buses.CapacityMw, 0);
    }

    /// <summary>The one state that stands for the present pattern: among twins, the first are the ones that are out.</summary>
    protected double[] PatternAvailability()
    {
        int[] key = Present.Key;
        Array.Fill(_availability, 1);
        for (int index = 0, element = -1; index < key.Length; index += 3)
        {
            element = index > 0 && key[index] == key[index - 3] ? Array.IndexOf(Model.Twins, key[index], element + 1) : key[index];
            _availability[element] = BitConverter.Int64BitsToDouble(((long)key[index + 2] << 32) | (uint)key[index + 1]);
        }

        return _availability;
    }

    /// <summary>One object for all steps with equal series and wind, and with offers of equal sizes and order.</summary>
    private int[] StepKey(int step)
    {
        _key.Clear();
        _key.Add(Grid.VaryingUnits.Length > 0 || Grid.HasVaryingLimits ? Conditions.Demand.FirstRow + step : 0);
        foreach (var (unit, _) in Grid.Farms)
        {
            long bits = BitConverter.DoubleToInt64Bits(Buses.OutputPu[unit]);
            _key.AddRange((int)bits, (int)(bits >> 32));
        }

        for (int offer = 0; offer < Buses.Offers.Length && Buses.HasOffers; offer++)
        {
            long bits = BitConverter.DoubleToInt64Bits(Buses.Offers[offer].MostMw);
            _key.AddRange(AcOffers.RankOf(Buses.Offers, offer), (int)bits, (int)(bits >> 32));
        }

        return _stepKeys.Get(CollectionsMarshal.AsSpan(_key));
    }

    private OutagePattern FindPattern()
    {
        _sorted.Clear();
        _key.Clear();
        foreach (int element in Impaired)
        {
            _sorted.Add((Model.Twins[element], State.Availability[element]));
        }

        _sorted.Sort();
        foreach (var (twin, availability) in _sorted)
        {
            long bits = BitConverter.DoubleToInt64Bits(availability);
            _key.AddRange(twin, (int)bits, (int)(bits >> 32));
        }

        return _patterns.Get(CollectionsMarshal.AsSpan(_key));
    }
}
