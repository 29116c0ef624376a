namespace Adequa.Tests;

public sealed class LoadTableTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public LoadTableTests()
    {
        // With no capacity, each bus's energy not served is its demand.
        _folder.Write("buses.csv", "id,load_mw,area\n1,10,north\n2,30,north\n3,60,1\n");
        _folder.Write("generators.csv", "id,bus,capacity_mw,forced_outage_rate\nG,1,0,0\n");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("load_pu\n0,5\n1", 15, 45, 90)]
    [InlineData("hour,load_mw\n0,50\n1,200", 25, 75, 150)]
    [InlineData("1,2,3\n1,2,3\n4,5,6", 5, 7, 9)]
    [InlineData("north,1\n4,7\n8,7", 3, 9, 14)]
    [InlineData("north,bus:1\n4,7\n8,7", 14, 12, 120)]
    [InlineData("timestamp,load_pu\n2030-10-27T02:00+02:00,1\n2030-10-27T02:00+01:00,1", 20, 60, 120)]
    [InlineData("weather_year,hour,load_pu\na,1,1\na,2,1\nb,1,2\nb,2,2", 30, 90, 180)]
    [InlineData("load_pu,duration_h\n0.5,4\n1,1", 30, 90, 180)]
    public void Each_form_gives_the_buses_their_load(string text, double first, double second, double third)
    {
        _folder.Write("load.csv", text);
        var result = Adequacy.Run(_folder.Read("years=2 method=sequential"));
        Assert.Equal([first, second, third], result.Buses.Select(bus => Math.Round(bus.Indices.Eens.Value, 9)));
        Assert.Equal([first + second, third], result.Areas.Select(area => Math.Round(area.Indices.Eens.Value, 9)));
        Assert.Equal("MWh/period", result.System.Eens.Unit);
    }

    [Theory]
    [InlineData("load_pu,load_mw\n1,1", "more than one way")]
    [InlineData("1\n5", "bus:1 or area:1")]
    [InlineData("2,west\n5,5", "column west")]
    [InlineData("load\n5", "load_pu")]
    [InlineData("hour,load_pu\n1,1\n2,\n3,1", "row 3, column load_pu: The series has a gap")]
    [InlineData("load_pu\n1\n\n1\n1", "row 3")]
    [InlineData("hour,load_pu\n1,1\n3,1", "row 3, column hour")]
    [InlineData("weather_year,load_pu\na,1\nb,1\na,1", "not together")]
    [InlineData("weather_year,load_pu\na,1\nb,1\nb,1", "Weather year a has 1 hours")]
    [InlineData("load_pu\n-1", "negative")]
    [InlineData("load_pu\n", "no values")]
    [InlineData("day,load_pu\n1,1\n2,1", "another step")]
    [InlineData("load_pu,probability\n1,0.2\n0.5,0.8", "would be lost")]
    public void A_doubtful_profile_is_refused(string text, string cause)
    {
        _folder.Write("load.csv", text);
        Expect.Refused(() => Adequacy.Check(_folder.Read()), "load.csv", cause);
    }

    [Fact]
    public void A_long_profile_is_split_by_its_timestamps_or_refused()
    {
        var hours = Enumerable.Range(0, 8760 + 8784).Select(hour => new DateTime(2031, 1, 1).AddHours(hour));
        _folder.Write("load.csv", "timestamp,load_pu\n" + string.Join('\n', hours.Select(time => $"{time:s},1")));
        Assert.Equal([("2031", 8760), ("2032", 8784)], _folder.Read().System.Load.WeatherYears.Select(year => (year.Id, year.Steps)));
        _folder.Replace("load.csv", "timestamp", "#timestamp");
        Expect.Refused(() => Adequacy.Check(_folder.Read()), "more than a year", "weather_year");
    }

    [Fact]
    public void Two_small_tables_are_a_whole_study()
    {
        File.Delete(_folder["buses.csv"]);
        _folder.Write("generators.csv", "id,capacity_mw,mttf_h,mttr_h\nG,100,90,10\n");
        _folder.Write("load.csv", "load_mw\n" + string.Join('\n', Enumerable.Range(0, 8760).Select(hour => 40 + (hour % 2 * 40))));
        var result = Adequacy.Run(_folder.Read());
        Assert.Empty(result.Warnings);
        Expect.Near(0.1 * 8760 * 60, result.System.Eens, share: 1e-12);
        Assert.Equal(80, Adequacy.SolveState(_folder.Read(), ["G"]).CurtailmentMw);
    }
}
