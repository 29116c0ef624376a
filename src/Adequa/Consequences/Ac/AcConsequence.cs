namespace Adequa;

/// <summary>
/// Least curtailment in an AC network. Where all loads move together, an hour is skipped if the same outages are shown
/// to serve a load at least as high and one at least as low; light load can fail too, by overvoltage. That assumes that the
/// loads which a state can serve form one interval.
/// </summary>
internal sealed class AcConsequence : PatternConsequence
{
    // The range of load is cut into this many parts, at whose ends states are tested.
    private const int Levels = 16;

    private readonly AcState _state;
    private readonly AcOptimiser _optimiser;
    private readonly AcCurtailment _curtailment;
    private readonly ReactiveSplitter _splitter;
    private readonly AcOffers _offers;
    private readonly double[] _shedPu;
    private readonly (double LowestMw, double HighestMw, int PeakRow, double PeakRowMw) _range;
    private AcPrices? _prices;
    private bool _isKnownSafe;

    public AcConsequence(AcModel model, long cacheBudget = CacheBudget)
        : base(model, model.Rules.Split == ReactiveSplit.None ? ChannelSet.None : ChannelSet.ReactiveSplit, cacheBudget)
    {
        _state = new AcState(model);
        _optimiser = new AcOptimiser(model, _state);
        _curtailment = new AcCurtailment(model, _state, _optimiser);
        _splitter = new ReactiveSplitter(model, _state, _optimiser, _curtailment);
        _offers = new AcOffers(model, _state, _optimiser, Buses);
        _shedPu = new double[model.Network.BusCount];
        var hours = model.Demand.Years.SelectMany(year => year.GrossMw.Zip(year.Rows));
        var (peakMw, peakRow) = hours.Max();
        _range = (hours.Min().First * model.Demand.Uncertainty.Steps[0].Factor, peakMw * model.Demand.Uncertainty.Steps[^1].Factor, peakRow, peakMw);
    }

    // Output that must be taken can do harm, and has to be counted in every hour.
    private bool IsBracketable => Model.Demand.IsProportional && Grid.MustTake.Length == 0;

    protected override double CertifiedLoadMw() => IsBracketable && Serves(Levels) && Serves(0) ? double.PositiveInfinity : 0;

    protected override bool Solve(int step)
    {
        double loadMw = Conditions.Demand.GrossMw[step] * Conditions.LoadFactor;
        _isKnownSafe = IsFilteredOut(loadMw) || IsBracketed(loadMw);
        if (!_isKnownSafe || Buses.HasOffers)
        {
            return base.Solve(step);
        }

        Buses.ClearLosses();
        return true;
    }

    protected override bool SolveInFull(int step, ReadOnlySpan<double> availability)
    {
        bool isSolved = SolveStandard(step, availability);
        if (Buses.HasOffers && isSolved && Buses.TotalShedMw() == 0 && (Buses.Marks & ~StateMarks.FarmTripped) == 0 && _state.Offers.Count == 0 && _offers.Charge())
        {
            _offers.Read();
        }

        var rest = isSolved && Buses.Why is { } why && Buses.TotalShedMw() > 0 ? (_prices ??= new AcPrices(_optimiser)).Write(why, Buses) : (LossCause?)null;
        SplitIfLost(isSolved);
        if (rest is { } cause)
        {
            SplitCauses(cause, setsPrices: false);
            MoveReactivePart(cause);
        }

        return isSolved;
    }

    protected override StateDetail DescribeFilled(int step)
    {
        _isKnownSafe = false;
        bool isSolved = SolveStandard(step, State.Availability);
        var detail = new AcReport(Model, _state, _optimiser).Describe(Buses, isSolved, _curtailment.Steps);
        SplitIfLost(isSolved);
        return !isSolved || Model.Rules.Split == ReactiveSplit.None ? detail : detail with
        {
            Buses = [.. detail.Buses.Select((bus, index) => bus with
            {
                ReactiveCurtailmentMw = Buses.Channel((int)Channel.ReactiveCurtailment)[index],
                VarShortageMvar = Buses.Channel((int)Channel.VarShortage)[index],
            })],
        };
    }

    private bool IsFilteredOut(double loadMw) =>
        Model.Rules.Filter is { } filter && Grid.MustTake.Length == 0 && Impaired.Count(element => element < Grid.Units.Length) is var units && filter.Skips(units, Impaired.Count - units, Buses.CapacityMw.Sum(), loadMw);

    private bool IsBracketed(double loadMw)
    {
        double position = Math.Clamp(Levels * (loadMw - _range.LowestMw) / (_range.HighestMw - _range.LowestMw), 0, Levels);
        return IsBracketable && _range.HighestMw > _range.LowestMw
            && (Serves(Levels) || Serves((int)Math.Ceiling(position)))
            && (Serves(0) || Serves((int)position));
    }

    /// <summary>Whether the present outages serve the load at one of the levels, with no help from the weather and the lowest ratings.</summary>
    private bool Serves(int level)
    {
        var pattern = Present;
        level = _range.HighestMw > _range.LowestMw ? level : 0;
        if (((pattern.Tested >> level) & 1) == 0)
        {
            Cancellation.ThrowIfCancellationRequested();
            _state.SetEquipment(PatternAvailability(), []);
            _state.SetLoad(_range.PeakRow, double.Lerp(_range.LowestMw, _range.HighestMw, (double)level / Levels) / _range.PeakRowMw);
            _state.SeriesRow = null;
            _optimiser.Begin();
            pattern.Served |= _optimiser.ServesAll() ? 1 << level : 0;
            pattern.Tested |= 1 << level;
        }

        return ((pattern.Served >> level) & 1) != 0;
    }

    private bool SolveStandard(int step, ReadOnlySpan<double> availability)
    {
        _state.SetEquipment(availability, Buses.OutputPu);
        _state.SetLoad(Conditions.Demand.Rows[step], Conditions.LoadFactor);
        _state.SeriesRow = Conditions.Demand.FirstRow + step;
        Buses.ClearLosses();
        if (_isKnownSafe)
        {
            return true;
        }

        bool isSolved = _curtailment.Solve(_shedPu);
        if (Buses.HasOffers && (!isSolved || _shedPu.Sum() > 0))
        {
            isSolved = SolveWithStores(availability, isSolved);
        }

        _offers.Read();
        for (int bus = 0; bus < _shedPu.Length; bus++)
        {
            Buses.ShedMw[bus] = _shedPu[bus] * Model.Network.BaseMva;
        }

        Buses.Marks = _curtailment.Marks;
        return isSolved;
    }

    private bool SolveWithStores(ReadOnlySpan<double> availability, bool isSolvedWithout)
    {
        if (!Array.Exists(Buses.Offers, offer => offer is { Sign: > 0, MostMw: > 0 }))
        {
            return isSolvedWithout;
        }

        // Remedies may have changed the state.
        _state.SetEquipment(availability, Buses.OutputPu);
        _offers.Open(1);
        return _curtailment.Solve(_shedPu);
    }

    /// <summary>The reactive split knows better how much is for want of voltage.</summary>
    private void MoveReactivePart(LossCause rest)
    {
        if (Model.Rules.Split != ReactiveSplit.None && rest == LossCause.Congestion && Buses.Why is { } why)
        {
            double mw = Math.Clamp(Buses.Channel((int)Channel.ReactiveCurtailment).ToArray().Sum(), 0, why[rest]);
            (why[rest], why[LossCause.Voltage]) = (why[rest] - mw, mw);
        }
    }

    private void SplitIfLost(bool isSolved)
    {
        if (isSolved && Model.Rules.Split != ReactiveSplit.None && Buses.TotalShedMw() > 0)
        {
            Buses.Marks |= _splitter.Split(_shedPu, Buses.ChannelValues);
        }
    }
}
