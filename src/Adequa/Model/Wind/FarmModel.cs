namespace Adequa;

/// <summary>A valid farm worked into what methods need: its chains, and its output in any hour.</summary>
internal sealed class FarmModel
{
    public const int ListedStates = 41;

    private readonly ulong _streamKey;

    /// <param name="farm">The farm.</param>
    /// <param name="listsWind">True turns wind that is drawn hourly into a table of the farm's output, as states of a chain.</param>
    public FarmModel(WindFarm farm, bool listsWind = false)
    {
        Farm = farm;
        var wind = farm.Wind;
        _streamKey = RandomStream.NameKey($"{farm.QualifiedId}:wind");
        Curve = wind.OutputsPu.Count == 0 && farm.Curve is { } curve ? new TurbineCurve(curve, farm.TurbineMw) : null;
        GivenPu = Curve is null ? [.. wind.OutputsPu] : [.. wind.SpeedsMS.Select(Curve.OutputPu)];
        Turbines = OutageChain.From(farm.Outages)?.OfIdenticalParts(farm.Turbines);
        WindChain = wind.Model == WindModel.Markov ? FitChain(GivenPu, wind) : null;
        Law = wind.Model == WindModel.Weibull && Curve is not null ? new WeibullOutput(wind.Weibull ?? WeibullFit.Of(wind.SpeedsMS), Curve)
            : WindChain is not null ? new DiscreteOutput(WindChain.AvailableShares.Zip(WindChain.Probabilities))
            : new DiscreteOutput(GivenPu.Select((value, index) => (value, wind.Probabilities.Count > 0 ? wind.Probabilities[index] : 1)));
        if (farm.States is { } states)
        {
            // The table already holds the turbines' outages.
            double[] probabilities = Output.OnSteps(farm.InstalledMw / (states - 1), Rounding.Apportion);
            Law = new DiscreteOutput(probabilities.Select((probability, step) => ((double)(states - 1 - step) / (states - 1), probability)));
            (Turbines, WindChain) = (null, null);
        }

        if (listsWind && !HasChronology)
        {
            var listed = Output.Listed(ListedStates);
            IsApportioned = listed is null;
            var levels = listed?.Values.Select(mw => mw / farm.InstalledMw).Zip(listed.Probabilities)
                ?? Output.OnSteps(farm.InstalledMw / (ListedStates - 1), Rounding.Apportion).Select((probability, step) => (1 - (step / (ListedStates - 1.0)), probability));
            Law = new DiscreteOutput(levels);
            (Turbines, WindChain) = (null, new OutageChain([.. levels.Select(level => level.First)], [.. levels.Select(level => level.Second)], null));
        }
    }

    public WindFarm Farm { get; }

    /// <summary>Null where the wind is given as output.</summary>
    public TurbineCurve? Curve { get; }

    /// <summary>A working turbine's output for each value of the wind that was given.</summary>
    public double[] GivenPu { get; }

    /// <summary>How many turbines are out, if any can be.</summary>
    public OutageChain? Turbines { get; }

    /// <summary>The wind, where it is a Markov chain.</summary>
    public OutageChain? WindChain { get; }

    /// <summary>True if listing the wind moved outputs onto steps.</summary>
    public bool IsApportioned { get; }

    public IOutputLaw Law { get; }

    public FarmOutput Output => new(Law, Turbines, Farm.InstalledMw);

    public bool FollowsSeries => Farm is { Wind.Model: WindModel.Series, States: null };

    /// <summary>False if each hour's output is an independent draw.</summary>
    public bool HasChronology => FollowsSeries || WindChain?.HasRates == true;

    /// <summary>The output in an hour that is not already in the state of a chain. A draw depends on year and hour alone.</summary>
    public double OutputPu(in YearConditions conditions, int step) =>
        conditions.HasMeanWind ? Law.Mean
        : WindChain is not null ? 1
        : FollowsSeries ? GivenPu[conditions.Demand.FirstRow + step]
        : Law.Sample(new RandomStream(RandomStream.YearKey((long)conditions.Key, step), _streamKey).NextUniform());

    /// <summary>
    /// Each level is the mean of its band, so energy is kept. A rate is the count of moves over the hours in the level;
    /// with the series closed into a ring, the stationary law is then the observed one.
    /// </summary>
    private static OutageChain FitChain(double[] seriesPu, Wind wind)
    {
        int[] bands = wind.MarkovStepMS is { } stepMS
            ? [.. wind.SpeedsMS.Select(speedMS => (int)Math.Floor((speedMS / stepMS) + 0.5))]
            : [.. seriesPu.Select(value => value <= 0 ? 0 : value >= 1 ? wind.MarkovStates - 1 : 1 + (int)(value * (wind.MarkovStates - 2)))];
        var levels = seriesPu.Zip(bands).GroupBy(hour => hour.Second, hour => hour.First).OrderBy(level => level.Key).ToArray();
        var stateOfBand = levels.Index().ToDictionary(level => level.Item.Key, level => level.Index);
        int[] hours = [.. levels.Select(level => level.Count())];
        var moves = bands.Select((band, hour) => (From: stateOfBand[band], To: stateOfBand[bands[(hour + 1) % bands.Length]])).Where(move => move.From != move.To).CountBy(move => move);
        return new OutageChain(
            [.. levels.Select(level => level.Average())],
            [.. hours.Select(count => (double)count / bands.Length)],
            [.. moves.Select(move => new ChainTransition(move.Key.From, move.Key.To, move.Value / (hours[move.Key.From] * (wind.StepH ?? 1))))]);
    }
}
