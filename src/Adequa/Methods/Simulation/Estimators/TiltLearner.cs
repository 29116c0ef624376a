namespace Adequa;

/// <summary>
/// Finds two tilts. The sharp one is by cross-entropy (Rubinstein and Kroese 2004): each component is impaired as often as it is in the energy lost.
/// It can settle on one way of failing and hide the others. So the broad one takes every component's odds to one power below 1,
/// which favours equally rare states equally, however many outages they have.
/// Its years have streams of their own and enter no estimate.
/// </summary>
internal sealed class TiltLearner(Demand demand, Component[] components, Func<Component[], IHistorySampler> createSampler, Consequence consequence, long seed) : ILossSink
{
    // Loss is rare if fewer years than this have one, out of so many.
    private const int UsualYearsWithLoss = 5;
    private const int PlainYears = 250;

    private const int MostRounds = 12;
    private const int RoundsOfLearning = 3;
    private const int YearsOfRound = 200;
    private const int StretchesOfRound = 3000;
    private const double MostFailuresPerH = 0.5;
    private const double PowerStep = 0.85;
    private const double LeastShareInLoss = 0.002;
    private const double MostShareInLoss = 0.05;

    private readonly OutageHistory _history = new();
    private readonly double[] _impairedMwh = new double[components.Length];
    private long _nextYear = YearSimulator.FirstPilotYear;
    private Tilt? _tilt;
    private (double EnergyMwh, double SquaresMwh, long Stretches) _round;
    private double _stateMwh;
    private double _lossH;
    private int _latestState;

    /// <summary>Whether plain years would seldom meet a loss.</summary>
    public bool IsLossRare(CancellationToken cancellation)
    {
        var sampler = Begin([], cancellation);
        int losing = 0;
        for (int year = 0; year < PlainYears && losing < UsualYearsWithLoss; year++)
        {
            losing += RunYear(sampler) > 0 ? 1 : 0;
        }

        return losing < UsualYearsWithLoss;
    }

    /// <summary>For each tilt, the factors that differ from one. There are none if no loss was met.</summary>
    /// <param name="mayTilt">Which components may be.</param>
    /// <param name="cancellation">Abandons the work.</param>
    public Dictionary<string, double>[] Learn(Func<Component, bool> mayTilt, CancellationToken cancellation)
    {
        var candidates = components.Index().Where(one => Tilt.CanTilt(one.Item) && mayTilt(one.Item)).Select(one => (one.Index, Name: one.Item.StreamName, Own: Tilt.ImpairedProbability(one.Item), Most: MostFactor(one.Item.Chain))).ToArray();
        Dictionary<string, double> broad = [], sharp = [];
        for (int round = 1; round <= MostRounds; round++)
        {
            broad = candidates.ToDictionary(one => one.Name, one => Math.Min(one.Most, Math.Pow(one.Own / (1 - one.Own), Math.Pow(PowerStep, round) - 1)));
            if (RunRound([broad], cancellation) is var years && (_lossH >= LeastShareInLoss * years * demand.MeanHours || _round.Stretches >= YearsOfRound))
            {
                break;
            }
        }

        if (_round.EnergyMwh == 0)
        {
            return [];
        }

        for (int round = 1; round <= RoundsOfLearning && _round.EnergyMwh > 0; round++)
        {
            double seen = _round.EnergyMwh * _round.EnergyMwh / _round.SquaresMwh;
            sharp = candidates.Select(one => (one.Name, Factor: Math.Min(one.Most, FactorFor(one.Own, _impairedMwh[one.Index] / _round.EnergyMwh, seen)))).Where(one => one.Factor != 1).ToDictionary();
            if (round < RoundsOfLearning)
            {
                RunRound([sharp, broad], cancellation);
            }
        }

        return [.. new[] { sharp, broad }.Where(factors => factors.Count > 0).Select(factors => Softened(factors, cancellation))];
    }

    public void AddLoss(double fromH, double toH, in Loss loss)
    {
        double energyMwh = VectorMath.Total(loss.ShedMw) * (toH - fromH) * (_tilt?.OfState() ?? 1);
        _lossH += toH - fromH;
        int state = 17;
        for (int component = loss.Outages.NextImpaired(-1); component >= 0; component = loss.Outages.NextImpaired(component))
        {
            (_impairedMwh[component], state) = (_impairedMwh[component] + energyMwh, unchecked((31 * state) + component));
        }

        // The hours of one state are one piece of evidence.
        double beforeMwh = state == _latestState ? _stateMwh : 0;
        (_stateMwh, _latestState) = (beforeMwh + energyMwh, state);
        _round = (_round.EnergyMwh + energyMwh, _round.SquaresMwh + (_stateMwh * _stateMwh) - (beforeMwh * beforeMwh), _round.Stretches + (beforeMwh == 0 ? 1 : 0));
    }

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus)
    {
    }

    /// <summary>An outage of an instant would need millions of events a year to take up much time.</summary>
    private static double MostFactor(OutageChain chain) => chain.HasRates ? Math.Max(1, MostFailuresPerH / chain.ExitRatesPerH[chain.WholeState]) : double.PositiveInfinity;

    /// <summary>
    /// Noise must not tilt the many components that do not matter, since each would spread the weights: a share is drawn back towards the component's own
    /// probability by its standard error. Nothing is out more than 9 times in 10.
    /// </summary>
    private static double FactorFor(double own, double share, double seen)
    {
        double tilted = Math.Min(0.9, share - Math.Sqrt(share * Math.Max(0, 1 - share) / seen));
        return tilted > own ? tilted / (1 - tilted) * (1 - own) / own : 1;
    }

    /// <summary>Every hour of loss has to be solved. Beyond some, more of them only take time from whatever the tilt overlooks.</summary>
    private Dictionary<string, double> Softened(Dictionary<string, double> factors, CancellationToken cancellation)
    {
        const int Years = 8;
        for (int round = 0; round < MostRounds; round++)
        {
            var samplers = Begin([factors], cancellation);
            for (int year = 0; year < Years; year++)
            {
                RunYear(samplers[1..]);
            }

            if (_lossH <= MostShareInLoss * Years * demand.MeanHours)
            {
                break;
            }

            factors = factors.ToDictionary(factor => factor.Key, factor => Math.Pow(factor.Value, PowerStep));
        }

        return factors;
    }

    /// <summary>Returns how many years it ran.</summary>
    private int RunRound(Dictionary<string, double>[] tilts, CancellationToken cancellation)
    {
        var (samplers, years) = (Begin(tilts, cancellation), 0);
        for (; years < YearsOfRound && _round.Stretches < StretchesOfRound && _lossH < 10 * demand.MeanHours; years++)
        {
            RunYear(samplers);
        }

        return years;
    }

    private IHistorySampler[] Begin(Dictionary<string, double>[] tilts, CancellationToken cancellation)
    {
        Array.Clear(_impairedMwh);
        (_round, _stateMwh, _lossH, _tilt, consequence.Cancellation) = (default, 0, 0, new Tilt(components, tilts, consequence.State), cancellation);
        return [createSampler(components), .. tilts.Select(factors => createSampler(Tilt.Apply(components, factors)))];
    }

    private double RunYear(IHistorySampler[] samplers)
    {
        double beforeMwh = _round.EnergyMwh;
        var conditions = YearSimulator.ConditionsOf(demand, seed, _nextYear++);
        foreach (var (index, sampler) in samplers.Index())
        {
            consequence.Cancellation.ThrowIfCancellationRequested();
            YearSimulator.Walk(consequence, conditions, _history.Draw(sampler, conditions with { Key = conditions.Key + (ulong)index }, conditions.Demand.Hours), this);
        }

        return _round.EnergyMwh - beforeMwh;
    }
}
