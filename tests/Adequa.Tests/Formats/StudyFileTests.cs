namespace Adequa.Tests;

public sealed class StudyFileTests : IDisposable
{
    private readonly ScratchFolder _folder = ScratchFolder.WithExample("rbts");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_option_wins_over_the_study_file_and_that_over_its_source()
    {
        _folder.Write("study.yaml", "shed: least\nseed: 5\nload_scale: 1.2\nprecision: 5%\n");
        _folder.Write("cases/peak.csv", "load_pu\n1\n");
        string file = _folder.Write("cases/high.yml", "source: ..\nseed: 6\nLoad-Scale: 1.3\nload-profile: peak.csv\n");
        var study = Given.Read(file, "seed=7");
        Assert.Equal(new StudySettings { Shed = ShedRule.Least, Seed = 7, LoadScale = 1.3, Precision = 0.05 }, study.Settings);
        Assert.Single(study.System.Load.Series[0].Values);
        Assert.Equal((1000, null), (Given.Read(file, "years=1e3").Settings.Years, Given.Read(file, "years=1e3").Settings.Precision));
    }

    [Fact]
    public void Described_settings_read_back_the_same()
    {
        var settings = Adequacy.Check(Given.Read("rts79", "method=transition load=weekly islands=lost ratings=emergency load-scale=1.05 precision=3%")).Settings;
        Assert.Equal(settings, StudyReader.Read("rts79", StudyOptions.Describe(settings)).Settings);
    }

    [Theory]
    [InlineData("seed: 1\nprecison: 1%", "line 2: The key \"precison\" is unknown. Did you mean \"precision\"?")]
    [InlineData("method: sequentail", "Did you mean \"sequential\"?")]
    [InlineData("years: 10.000", "whole number")]
    [InlineData("load-scale: 1,1", "point for decimals")]
    [InlineData("\nprecision: 1", "line 2, value \"1\"")]
    [InlineData("years: 10\nprecision: 1%", "Both precision and years")]
    [InlineData("years:", "no value")]
    [InlineData("years: 1\nyears: 2", "line 2")]
    [InlineData("settings:\n  years: 1", "further keys")]
    [InlineData("years: [1", "study.yaml")]
    [InlineData("title: \"cut off", "YAML")]
    [InlineData("just words", "keys and values")]
    [InlineData("outages: none.csv", "does not exist")]
    [InlineData("source: study.yaml", "each other")]
    [InlineData("source: rts97", "Did you mean \"rts79\"?")]
    public void A_faulty_study_file_is_refused(string text, string cause)
    {
        _folder.Write("study.yaml", text);
        Expect.Refused(() => _folder.Read(), cause);
    }

    [Fact]
    public void Endless_nesting_is_refused()
    {
        _folder.Write("study.yaml", "years: " + new string('[', 5000));
        Expect.Refused(() => _folder.Read(), "study.yaml");
    }

    [Fact]
    public void The_examples_hold_the_published_tables()
    {
        foreach (string name in new[] { "rbts", "rts79" })
        {
            var system = StudyReader.Read(name).System;
            Assert.Equal(Locations.SharedRows("data/rts79/load_8736.csv").Select(row => row.Number("load_pu_of_peak")), system.Load.Series[0].Values);
            var published = Locations.SharedRows($"data/{name}/generators.csv").Concat(Locations.SharedRows($"data/{name}/branches.csv"));
            Assert.Equal(published.Select(row => row["id"]), system.Equipment.Select(equipment => equipment.Id));
            Assert.All(published.Zip(system.Equipment), pair => Expect.Relative(pair.First.Number("forced_outage_rate"), OutageChain.From(pair.Second.Outages).Probabilities[1], 1e-8));
        }
    }
}
