namespace Adequa.Tests;

public sealed class ChainAndWindTableTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public ChainAndWindTableTests()
    {
        _folder.Write("load.csv", "load_mw\n30\n30\n30\n30\n");
        _folder.Write("generators.csv", "id,capacity_mw\nG,20\n");
        _folder.Write("states.csv", "id,state,available_mw,probability\nG,up,20,0.75\nG,half,10,0.25\n");
        _folder.Write("transitions.csv", "id,from_state,to_state,rate_per_yr,mean_time_h\nG,up,half,2,\nG,half,up,,1460\n");
        _folder.Write("wind_farms.csv", "id,turbines,turbine_mw,cut_in_m_s,rated_m_s,cut_out_m_s,forced_outage_rate,mttr_h\nW,1,10,4,12,25,0.1,50\n");
        _folder.Write("wind.csv", "hour,wind_speed_m_s,flag\n1,0,a\n2,13,a\n3,14,b\n4,26,a\n");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "", "wind_speed_m_s\n0\n13\n14\n26")]
    [InlineData("", "", "Wind speed (km/h)\n14\n44\n89\n91")]
    [InlineData("", "", "V,W\n9,0\n9,13\n9,14\n9,26")]
    [InlineData("wind_column", "mast 2", "Mast 1,Mast 2 [m/s]\n9,0\n9,13\n9,14\n9,26")]
    [InlineData("", "", "output_pu\n0\n1\n100%\n0")]
    [InlineData("", "", "output_pu,probability\n0,0.5\n1,0.5")]
    [InlineData("wind_model", "Markov", "wind_speed_m_s\n0\n13\n14\n26")]
    public void Each_form_of_wind_gives_full_output_for_half_of_the_time(string column, string value, string wind)
    {
        _folder.Write("wind.csv", wind);
        _folder.Replace("wind_farms.csv", "mttr_h\nW", $"mttr_h,{column}\nW");
        _folder.Replace("wind_farms.csv", "50\n", $"50,{value}\n");

        // Mean supply is 17.5 + 0.5 × 0.9 × 10 MW, and never above the load.
        Assert.Equal(4 * (30 - 22), Adequacy.Run(_folder.Read("method=exact")).System.Eens.Value, 1e-9);
    }

    [Fact]
    public void A_manufacturers_table_is_interpolated()
    {
        _folder.Write("curves/v1.csv", "wind_speed_m_s,power_kw\n3,0\n13,5000\n15,10000\n");
        _folder.Write("wind_farms.csv", "id,turbines,turbine_mw,power_curve_file\nW,2,10,curves/v1.csv\n");
        Assert.Equal((0 + 0.5 + 0.75 + 0) / 4, (double)Command.Succeed("wind", _folder.Root, "--json").Json["farms"][0]["capacity_factor"], 1e-12);
    }

    [Theory]
    [InlineData("states.csv", "0.25", "0.2", "states.csv, row 2, column probability: The probabilities of the states of generator G sum to 0.95, not to one")]
    [InlineData("states.csv", "half,10", "half,25", "states.csv, row 3, column available_mw")]
    [InlineData("states.csv", "G,half", "H,half", "\"H\"")]
    [InlineData("transitions.csv", "1460", "100", "contradicts its rates")]
    [InlineData("transitions.csv", "G,half,up,,1460\n", "", "State half of generator G cannot return to service")]
    [InlineData("transitions.csv", "half,up", "half,full", "transitions.csv, row 3, column to_state")]
    [InlineData("transitions.csv", "G,up,half,2,\nG,half,up,,1460\n", "", "generator G has an outage rate alone")]
    [InlineData("generators.csv", "capacity_mw\nG,20", "capacity_mw,forced_outage_rate\nG,20,0.1", "also has an outage rate")]
    [InlineData("wind_farms.csv", "4,12", "13,12", "wind_farms.csv, row 2, column cut_in_m_s, value \"13\": The cut_in_m_s of wind farm W is not below its rated speed")]
    [InlineData("wind_farms.csv", "0.1,50", "0.1,", "wind_farms.csv, row 2, column mttr_h: A chronological simulation needs a repair time, and wind farm W")]
    [InlineData("wind_farms.csv", "W,1,", "W,1.5,", "whole number")]
    [InlineData("wind.csv", "2,13", "2,-13", "wind.csv, row 3, column wind_speed_m_s, value \"-13\": Value 2 of the wind of wind farm W is negative")]
    [InlineData("wind.csv", "2,13", "2,999", "If it marks a gap")]
    [InlineData("wind.csv", "2,13", "2,", "wind.csv, row 3, column wind_speed_m_s: The series has a gap")]
    [InlineData("wind.csv", "2,13,a\n", "", "wind.csv, row 3, column hour, value \"3\": The series has a gap")]
    [InlineData("wind.csv", "4,26,a\n", "", "has 3 hours, and the load has 4")]
    [InlineData("wind.csv", "wind_speed_m_s", "knots", "wind_column")]
    [InlineData("wind.csv", "flag", "probabilty", "Rename it to \"probability\"")]
    [InlineData("wind.csv", "flag", "frequency", "would be lost")]
    [InlineData("wind.csv", "hour,wind_speed_m_s,flag\n1,0,a\n2,", "time,wind_speed_m_s,flag\n2030-01-01 00:00,0,a\n2030-01-01 00:10,", "row 4")]
    [InlineData("wind.csv", "flag", "W_mw", "not clear which column")]
    [InlineData("generators.csv", "G,20", "G,20\nTotal,20", "row of totals")]
    public void Faulty_data_is_refused_by_name(string file, string oldText, string newText, string message)
    {
        _folder.Replace(file, oldText, newText);
        var command = Command.Run("run", _folder.Root, "--method", "sequential");
        Assert.Equal(2, command.ExitCode);
        Assert.Contains(message, command.Error);
    }

    [Fact]
    public void A_series_must_start_at_the_loads_hour_of_the_year()
    {
        _folder.Write("load.csv", "timestamp,load_mw\n2030-01-01 00:00,30\n2030-01-01 01:00,30");
        _folder.Write("wind.csv", "timestamp,output_pu\n2019-01-01 00:00,1\n2019-01-01 01:00,1");
        Assert.Equal(2 * (30 - 17.5 - 9), Adequacy.Run(_folder.Read("method=exact")).System.Eens.Value, 1e-9);
        _folder.Write("wind.csv", "timestamp,output_pu\n2029-12-31 23:00,1\n2030-01-01 00:00,1");
        Expect.Refused(() => Adequacy.Run(_folder.Read()), "starts at 2029-12-31 23:00");
    }

    [Fact]
    public void A_unit_that_is_not_known_is_never_taken_for_metres_a_second()
    {
        string file = _folder.Write("mast.csv", "speed_knots,v\n20,0.5\n30,0.7");
        Assert.Contains("cannot be read in this unit", Command.Run("wind", file, "--wind-column", "speed_knots").Error);
        Assert.Contains("names no unit", Command.Succeed("wind", file, "--wind-column", "v").Error);
    }

    [Fact]
    public void A_curve_far_below_the_rating_is_a_warning()
    {
        _folder.Write("v1.csv", "wind_speed_m_s,power_kw\n3,0\n13,10\n");
        _folder.Write("wind_farms.csv", "id,turbines,turbine_mw,power_curve_file\nW,2,10,v1.csv\n");
        Expect.Warned(Adequacy.Check(_folder.Read()).Warnings, "reaches only 0.01 MW");
    }

    [Fact]
    public void An_outage_rule_leaves_a_chain_alone()
    {
        _folder.Write("outages.csv", "kind,forced_outage_rate\ngenerator,0.5");
        Assert.Equal(2, _folder.Read().System.Generators[0].Outages.States.Count);
    }

    [Fact]
    public void The_outage_table_and_the_load_curves_are_exported()
    {
        Command.Succeed("run", _folder.Root, "--method", "exact", "--out", _folder["out"]);
        Assert.Equal(
            ["outage_mw,available_mw,probability,cumulative_probability,cumulative_frequency_per_yr", "0,20,0.75,1,0", "10,10,0.25,0.25,1.5"],
            File.ReadAllLines(_folder["out/capacity_outage_table.csv"]));
        Assert.Equal("1,30,1,12.5", File.ReadAllLines(_folder["out/load_duration_curve.csv"])[1]);
    }
}
