namespace Adequa.Tests;

/// <summary>The worked examples of Birkeland and Bjørgve (2021).</summary>
public class SmallPublishedExampleTests
{
    [Fact]
    public void Table_2_1_The_outage_table_and_its_risk_at_40_MW()
    {
        var system = new PowerSystem
        {
            Buses = [Given.Bus("1", 40)],
            Generators = [.. new[] { 10, 10, 20, 30 }.Select((mw, index) => Given.Unit($"G{index}", "1", mw, new() { ForcedOutageRate = 0.02 }))],
        };
        var result = Adequacy.Run(system.With(new() { Method = Method.Exact }));
        Assert.Equal(
            Locations.SharedRows("reference/birkeland-2021/table-2.1.csv").Select(row => (row.Number("capacity_out_mw"), row.Number("probability"), row.Number("cumulative_probability"))),
            result.CapacityOutageTable.Select(row => (row.OutageMw, Math.Round(row.Probability, 8), Math.Round(row.CumulativeProbability, 8))));
        Assert.Equal(0.001184, result.System.Lolp.Value, 1e-12);
        Assert.Equal(0.0160784, result.System.Edns.Value, 1e-12);
    }

    [Fact]
    public void Table_6_1_A_state_is_solved_once_and_credited_to_every_year_that_has_it()
    {
        var rows = Locations.SharedRows("reference/birkeland-2021/table-6.1.csv");
        var system = new PowerSystem
        {
            Buses = [.. new[] { Given.Bus("1"), Given.Bus("2", 50) }.Select(bus => bus with { LoadMvar = 0, VMinPu = 0.9, VMaxPu = 1.1 })],
            Generators = [.. new[] { "1", "2" }.Select(bus => Given.Unit($"G{bus}", bus, 30) with { QMinMvar = 0, QMaxMvar = 0 })],
            Branches = [Given.Line("L1", "1", "2", 0.1) with { RPu = 0, BPu = 0 }],
        };
        var study = new PreparedStudy(system.With(new() { Network = NetworkModel.Ac }), StudyPurpose.State);
        var counter = new SolveCounter(study.CreateAcModel());
        foreach (string year in new[] { "1", "2", "3" })
        {
            foreach (var row in rows.Where(row => row["years_of_occurrence"].Contains(year)))
            {
                counter.BeginYear(new YearConditions(study.Demand.Years[0]));
                new[] { "g1_out", "g2_out", "l1_out" }.Index().Where(column => row[column.Item] == "1").ToList().ForEach(column => counter.Set(column.Index, 0));
                counter.Advance(0, 1, counter);
            }
        }

        // Each solve loses as many MW as there have been solves.
        Assert.Equal([1, 2, 2, 3, 1, 4], counter.CreditedMw);
    }

    private sealed class SolveCounter(AcModel model) : PatternConsequence(model, ChannelSet.None, CacheBudget), ILossSink
    {
        private int _solves;

        public List<double> CreditedMw { get; } = [];

        public void AddLoss(double fromH, double toH, in Loss loss) => CreditedMw.Add(loss.ShedMw[1]);

        public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus) => throw new NotSupportedException();

        protected override double CertifiedLoadMw() => 0;

        protected override StateDetail DescribeFilled(int hour) => throw new NotSupportedException();

        protected override bool SolveInFull(int hour, ReadOnlySpan<double> availability)
        {
            Buses.ShedMw[1] = ++_solves;
            return true;
        }
    }
}
