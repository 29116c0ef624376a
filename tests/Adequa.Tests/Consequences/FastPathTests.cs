namespace Adequa.Tests;

/// <summary>Certificates, skipped hours, caches and warm starts against solving every hour from nothing.</summary>
public class FastPathTests
{
    private const int Hours = 72;

    [Fact]
    public void A_mended_dispatch_skips_no_step_that_loses()
    {
        int losing = 0;
        Expect.ForAll(120, random =>
        {
            var study = WithProfile(random, RandomGrids.Study(random, mostBuses: 30)).Set(settings => settings with { Network = NetworkModel.Dc, LoadScale = random.Pick(0.1, 0.3, 0.6), Years = 3, Time = TimeModel.Discrete });
            var prepared = RunStudy.Prepare(study);
            var model = new LinearModel(prepared.Grid, prepared.Demand, prepared.Order, new LinearNetwork(prepared.Grid, true, prepared.Settings.Ratings), prepared.Settings.Islands == IslandRule.Lost ? [0] : null);
            var tally = new YearSimulator(new SimulationStudy(prepared, new(Estimator.Plain), 0).Case, new LinearConsequence(model, fewestLinesToMend: 0)).RunBatch(0, 3, default).Tally;
            double expected = 0;
            for (int year = 0; year < 3; year++)
            {
                var (conditions, history, plain) = (YearSimulator.ConditionsOf(prepared.Demand, 1, year), new OutageHistory(), new LinearConsequence(model));
                prepared.CreateSampler(prepared.Grid.Components).Sample(conditions, Hours, history);
                var changes = history.InOrder(Hours).ToArray().ToLookup(change => (int)change.TimeH);
                plain.BeginYear(conditions);
                for (int hour = 0; hour < Hours; hour++)
                {
                    changes[hour].ToList().ForEach(change => plain.Move(change.Component, change.State));
                    expected += plain.Describe(hour).Buses.Sum(bus => bus.CurtailmentMw ?? 0) / 3;
                }
            }

            Assert.Equal(expected, tally.Mean((Places.Whole, Quantity.Energy)), 1e-5);
            losing += expected > 0 ? 1 : 0;
        });
        Assert.True(losing > 60);
    }

    [Fact]
    public void A_simulation_equals_solving_every_hour_afresh()
    {
        int safeStretches = 0, losingStretches = 0;
        Expect.ForAll(150, random =>
        {
            var grid = RandomGrids.Study(random, mostBuses: 7);
            bool hasNetLoad = grid.System.Buses.Sum(bus => bus.LoadMw) > 0;
            var study = WithProfile(random, grid).Set(settings => settings with
            {
                Method = random.Pick(Method.Sequential, Method.Transition, Method.Sampling),
                Load = hasNetLoad ? random.Pick(LoadModel.Hourly, LoadModel.Hourly, LoadModel.Daily, LoadModel.Peak) : LoadModel.Hourly,
                LoadScale = random.Pick(0.3, 0.6, 1),
                Years = 2,
                Threads = 1,
            });
            var twin = new PlainSimulation(study);
            var result = Adequacy.Run(study);
            foreach (var (id, indices) in result.Buses.Concat(result.Areas).Select(place => (place.Id, place.Indices)).Append(("", result.System)))
            {
                var expected = twin.Indices(bus => id == "" || bus.Id == id || bus.Area == id);
                Assert.All(indices.ByKey().Where(index => expected.ContainsKey(index.Key)), index =>
                    Assert.Equal((index.Key, true), (index.Key, Math.Abs(expected[index.Key] - index.Value.Value) <= 1e-6 * (1 + expected[index.Key]))));
            }

            Assert.Equal(twin.UnsolvedProbability, result.Run.UnsolvedProbability, 1e-9);
            losingStretches += twin.LosingStretches;
            safeStretches += twin.SafeStretches;
        });
        Assert.True(Math.Min(safeStretches, losingStretches) > 3000, $"{safeStretches} safe, {losingStretches} losing");
    }

    [Fact]
    public void The_size_of_the_cache_changes_no_digit()
    {
        var study = RunStudy.Prepare(Given.Read("rbts", "load-scale=1.15"));
        var model = new LinearModel(study.Grid, study.Demand, new ShedOrder(study.Grid, study.Demand, ShedRule.Least), new LinearNetwork(study.Grid, true, RatingSet.Normal), null);
        double[] Energies(int topologiesKept)
        {
            var places = new Places(study.Grid, study.Demand);
            var tally = new YearSimulator(new SimulationStudy(study, new(Estimator.Plain), 0).Case, new LinearConsequence(model, topologiesKept)).RunBatch(0, 300, default).Tally;
            return [.. Enumerable.Range(0, places.Count).Select(place => tally.Mean((place, Quantity.Energy)))];
        }

        Assert.Equal(Energies(1000), Energies(0));
    }

    private static Study WithProfile(Random random, Study study)
    {
        double[] Shape(double size) => [.. Enumerable.Range(0, Hours).Select(_ => size * random.Pick(0, 0.5, 0.5, 1, random.NextDouble(), random.NextDouble()))];
        var profile = random.Next(3) > 0
            ? Given.Profile(Shape(1))
            : new LoadProfile { Series = [.. study.System.Buses.SkipLast(random.Next(2)).Select(bus => new LoadSeries { Scope = LoadScope.Bus, Id = bus.Id, Values = bus.Id == "B0" ? [.. Shape(bus.LoadMw).Select(loadMw => loadMw + 1)] : Shape(bus.LoadMw) })] };
        return study with { System = study.System with { Load = profile } };
    }

    /// <summary>Takes the product's outage histories, cuts them at every hour, and solves each piece as a new study.</summary>
    private sealed class PlainSimulation
    {
        private readonly Study _study;
        private readonly double[][] _loads;
        private readonly List<Piece[]> _years = [];

        public PlainSimulation(Study study)
        {
            _study = study;
            _loads = [.. Enumerable.Range(0, Hours).Select(Loads)];
            var prepared = new PreparedStudy(study, StudyPurpose.Run);
            var components = prepared.Grid.Components;
            IHistorySampler sampler = study.Settings.Method switch
            {
                Method.Sampling => new HourlyStateSampler(components),
                Method.Transition => new SystemTransitionSampler(components),
                _ => new StateDurationSampler(components),
            };
            for (int year = 0; year < study.Settings.Years; year++)
            {
                var history = new OutageHistory();
                sampler.Sample(YearSimulator.ConditionsOf(prepared.Demand, study.Settings.Seed, year), Hours, history);
                var events = history.InOrder(Hours).ToArray();
                double[] cuts = [.. events.Select(item => item.TimeH).Concat(Enumerable.Range(0, Hours + 2).Select(hour => (double)hour)).Distinct().Order()];
                _years.Add([.. cuts.Zip(cuts.Skip(1), (from, to) =>
                {
                    var outages = events.Where(item => item.TimeH <= from).GroupBy(item => item.Component).Where(moves => moves.Last().State == 1);
                    return new Piece(from, to, Solve((int)from % Hours, outages.Select(moves => components[moves.Key].Owner.Id)));
                })]);
            }
        }

        public double UnsolvedProbability => Within.Where(piece => piece.ShedMw is null).Sum(piece => piece.Length) / _years.Count / Hours;

        public int LosingStretches => Within.Count(piece => piece.ShedMw?.Sum() > 0);

        public int SafeStretches => Within.Count(piece => piece.ShedMw?.Sum() == 0);

        private IEnumerable<Piece> Within => _years.SelectMany(pieces => pieces[..^1]);

        public Dictionary<string, double> Indices(Func<Bus, bool> belongs)
        {
            double Sum(Piece piece, Func<Bus, double> weight) => piece.ShedMw?.Zip(_study.System.Buses, (shedMw, bus) => belongs(bus) ? shedMw * weight(bus) : 0).Sum() ?? 0;
            bool Loses(Piece piece) => Sum(piece, _ => 1) > 1e-6;
            double PeakShare(int hour) => Day(hour).Max(Total) == Total(hour) ? 1.0 / Day(hour).Count(other => Total(other) == Total(hour)) : 0;
            return new Dictionary<string, double>
            {
                ["lole"] = Within.Where(Loses).Sum(piece => piece.Length),
                ["lole_days"] = Within.Where(Loses).Sum(piece => piece.Length * PeakShare((int)piece.From)),
                ["eens"] = Within.Sum(piece => Sum(piece, _ => 1) * piece.Length),
                ["interruption_cost"] = Within.Sum(piece => Sum(piece, bus => bus.CostPerMwh.Value) * piece.Length),
                ["loss_days"] = _years.Sum(pieces => pieces[..^1].Where(Loses).Select(piece => (int)piece.From / 24).Distinct().Count()),
                ["lolf"] = _years.Sum(pieces => pieces.Zip(pieces.Skip(1)).Count(pair => !Loses(pair.First) && Loses(pair.Second))),
            }.ToDictionary(index => index.Key, index => index.Value / _years.Count);
        }

        private static IEnumerable<int> Day(int hour) => Enumerable.Range(hour / 24 * 24, 24);

        private double Total(int hour) => _loads[hour].Sum();

        private double[] Loads(int hour)
        {
            double[] Own(int row) => [.. _study.System.Buses.Select(bus => _study.System.Load.Series is [{ Scope: LoadScope.PerUnit } all]
                ? bus.LoadMw * all.Values[row]
                : _study.System.Load.Series.FirstOrDefault(series => series.Id == bus.Id)?.Values[row] ?? bus.LoadMw)];
            var period = _study.Settings.Load switch { LoadModel.Hourly => [hour], LoadModel.Daily => Day(hour), _ => Enumerable.Range(0, Hours) };
            return period.Select(Own).MaxBy(loads => loads.Sum());
        }

        private double[] Solve(int hour, IEnumerable<string> outages)
        {
            double[] loads = _loads[hour];
            if (loads.All(loadMw => loadMw <= 0))
            {
                return new double[loads.Length];
            }

            var system = _study.System with { Load = null, Buses = [.. _study.System.Buses.Zip(loads, (bus, loadMw) => bus with { LoadMw = loadMw })] };
            var state = Adequacy.SolveState(_study with { System = system }, outages);
            return state.IsSolved ? [.. state.Buses.Select(bus => bus.CurtailmentMw.Value)] : null;
        }

        private sealed record Piece(double From, double To, double[] ShedMw)
        {
            public double Length => To - From;
        }
    }
}
