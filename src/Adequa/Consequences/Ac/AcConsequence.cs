using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>
/// Least curtailment in an AC network. Where all loads move together, an hour is skipped if the same outages are shown
/// to serve a load at least as high and one at least as low; light load can fail too, by overvoltage. That assumes that the
/// loads which a state can serve form one interval. Every solve starts from a fixed point, so that what is cached is a
/// pure function of its key.
/// </summary>
internal sealed class AcConsequence : MemorylessConsequence
{
    // The range of load is cut into this many steps, at whose ends states are tested.
    private const int Steps = 16;

    // 48 MB of numbers for each thread.
    private const long CacheBudget = 6_000_000;

    private readonly AcModel _model;
    private readonly AcState _state;
    private readonly AcOptimiser _optimiser;
    private readonly AcCurtailment _curtailment;
    private readonly ReactiveSplitter _splitter;
    private readonly BoundedCache<Pattern> _patterns;
    private readonly List<int> _impaired = [];
    private readonly List<(int Twin, double Availability)> _sorted = [];
    private readonly List<int> _key = [];
    private readonly double[] _availability;
    private readonly double[] _shedPu;
    private readonly (double LowestMw, double HighestMw, int PeakRow, double PeakRowMw) _range;
    private Pattern? _pattern;

    public AcConsequence(AcModel model, long cacheBudget = CacheBudget)
        : base(model.Grid, model.Demand, model.Rules.Split == ReactiveSplit.None ? 0 : Channels.Count)
    {
        _model = model;
        _state = new AcState(model);
        _optimiser = new AcOptimiser(model, _state);
        _curtailment = new AcCurtailment(model, _state, _optimiser);
        _splitter = new ReactiveSplitter(model, _state, _optimiser, _curtailment);
        _patterns = new(key => new Pattern(key), pattern => pattern.Size, cacheBudget);
        _availability = new double[model.Grid.Elements.Length];
        _shedPu = new double[model.Network.BusCount];
        var hours = model.Demand.Years.SelectMany(year => year.GrossMw.Zip(year.Rows));
        var (peakMw, peakRow) = hours.Max();
        _range = (hours.Min().First * model.Demand.Uncertainty.Steps[0].Factor, peakMw * model.Demand.Uncertainty.Steps[^1].Factor, peakRow, peakMw);
    }

    protected override bool ServesAnyShareOfServedLoad => false;

    private Pattern Present => _pattern ??= FindPattern();

    protected override void OnRestored()
    {
        _impaired.Clear();
        _pattern = null;
    }

    protected override void OnChanged(int element, double changeInAvailability)
    {
        _impaired.Remove(element);
        if (State.Availability[element] != 1)
        {
            _impaired.Add(element);
        }

        _pattern = null;
    }

    protected override double CertifiedLoadMw() => _model.Demand.IsProportional && Serves(Steps) && Serves(0) ? double.PositiveInfinity : 0;

    protected override bool Solve(int hour)
    {
        double loadMw = Conditions.Demand.GrossMw[hour] * Conditions.LoadFactor;
        if (IsFilteredOut(loadMw) || IsBracketed(loadMw))
        {
            Buses.ClearLosses();
            return true;
        }

        if (Grid.VariesByHour)
        {
            return SolveInFull(hour);
        }

        // Where loads move together, hours of equal load are one state.
        var key = (_model.Demand.IsProportional ? _model.Demand.Level(Conditions.Demand.Rows[hour]) : Conditions.Demand.Rows[hour], Conditions.LoadFactor);
        if (Present.Outcomes?.GetValueOrDefault(key) is not { } outcome)
        {
            Present.Add(key, outcome = new Outcome(SolveInFull(hour), Buses.SaveLosses()));
        }

        Buses.RestoreLosses(outcome.Losses);
        return outcome.IsSolved;
    }

    protected override StateDetail DescribeFilled(int hour)
    {
        bool isSolved = SolveStandard(hour);
        var detail = new AcReport(_model, _state, _optimiser).Describe(Buses, isSolved, _curtailment.Steps);
        SplitIfLost(isSolved);
        return !isSolved || _model.Rules.Split == ReactiveSplit.None ? detail : detail with
        {
            Buses = [.. detail.Buses.Select((bus, index) => bus with
            {
                ReactiveCurtailmentMw = Buses.Channel(Channel.ReactiveCurtailment)[index],
                VarShortageMvar = Buses.Channel(Channel.VarShortage)[index],
            })],
        };
    }

    private bool IsFilteredOut(double loadMw) =>
        _model.Rules.Filter is { } filter && _impaired.Count(element => element < Grid.Units.Length) is var units && filter.Skips(units, _impaired.Count - units, Buses.CapacityMw.Sum(), loadMw);

    private bool IsBracketed(double loadMw)
    {
        double position = Math.Clamp(Steps * (loadMw - _range.LowestMw) / (_range.HighestMw - _range.LowestMw), 0, Steps);
        return _model.Demand.IsProportional && _range.HighestMw > _range.LowestMw
            && (Serves(Steps) || Serves((int)Math.Ceiling(position)))
            && (Serves(0) || Serves((int)position));
    }

    /// <summary>Whether the present outages serve the load at the end of a step, with no help from the weather.</summary>
    private bool Serves(int step)
    {
        var pattern = Present;
        step = _range.HighestMw > _range.LowestMw ? step : 0;
        if (((pattern.Tested >> step) & 1) == 0)
        {
            Cancellation.ThrowIfCancellationRequested();
            _state.SetEquipment(AvailabilityOf(pattern), []);
            _state.SetLoad(_range.PeakRow, double.Lerp(_range.LowestMw, _range.HighestMw, (double)step / Steps) / _range.PeakRowMw);
            _optimiser.Begin();
            pattern.Served |= _optimiser.ServesAll() ? 1 << step : 0;
            pattern.Tested |= 1 << step;
        }

        return ((pattern.Served >> step) & 1) != 0;
    }

    private bool SolveInFull(int hour)
    {
        bool isSolved = SolveStandard(hour, AvailabilityOf(Present));
        SplitIfLost(isSolved);
        return isSolved;
    }

    private bool SolveStandard(int hour, double[]? availability = null)
    {
        _state.SetEquipment(availability ?? State.Availability, Buses.OutputPu);
        _state.SetLoad(Conditions.Demand.Rows[hour], Conditions.LoadFactor);
        bool isSolved = _curtailment.Solve(_shedPu);
        Buses.ClearLosses();
        for (int bus = 0; bus < _shedPu.Length; bus++)
        {
            Buses.ShedMw[bus] = _shedPu[bus] * _model.Network.BaseMva;
        }

        Buses.Marks = _curtailment.Marks;
        return isSolved;
    }

    private void SplitIfLost(bool isSolved)
    {
        if (isSolved && _model.Rules.Split != ReactiveSplit.None && Buses.TotalShedMw() > 0)
        {
            Buses.Marks |= _splitter.Split(_shedPu, Buses.ChannelValues);
        }
    }

    /// <summary>The key lists what is not whole: the first of its twins, and the two halves of its availability.</summary>
    private Pattern FindPattern()
    {
        _sorted.Clear();
        _key.Clear();
        foreach (int element in _impaired)
        {
            _sorted.Add((_model.Twins[element], State.Availability[element]));
        }

        _sorted.Sort();
        foreach (var (twin, availability) in _sorted)
        {
            long bits = BitConverter.DoubleToInt64Bits(availability);
            _key.AddRange(twin, (int)bits, (int)(bits >> 32));
        }

        return _patterns.Get(CollectionsMarshal.AsSpan(_key));
    }

    /// <summary>The one state that stands for a pattern: among twins, the first are the ones that are out.</summary>
    private double[] AvailabilityOf(Pattern pattern)
    {
        Array.Fill(_availability, 1);
        for (int index = 0, element = -1; index < pattern.Key.Length; index += 3)
        {
            int twin = pattern.Key[index];
            element = index > 0 && twin == pattern.Key[index - 3] ? Array.IndexOf(_model.Twins, twin, element + 1) : twin;
            _availability[element] = BitConverter.Int64BitsToDouble(((long)pattern.Key[index + 2] << 32) | (uint)pattern.Key[index + 1]);
        }

        return _availability;
    }

    private sealed record Outcome(bool IsSolved, SavedLosses Losses);

    /// <summary>What is known of one set of outages.</summary>
    private sealed class Pattern(int[] key)
    {
        public int[] Key => key;

        /// <summary>One bit for each step of load.</summary>
        public int Tested { get; set; }

        public int Served { get; set; }

        public Dictionary<(double Level, double Factor), Outcome>? Outcomes { get; private set; }

        public long Size { get; private set; } = 20 + (key.Length / 2);

        public void Add((double, double) load, Outcome outcome)
        {
            (Outcomes ??= [])[load] = outcome;
            Size += 25 + (2 * outcome.Losses.Values.Length);
        }
    }
}
