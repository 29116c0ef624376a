using System.Text;

namespace Adequa.Tests;

public sealed class TableTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public TableTests() => _folder.Write("load.csv", "load_mw\n900\n1000\n");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("id,capacity_mw,forced_outage_rate\n1,1234.5,0.025\n")]
    [InlineData("id;capacity_mw;forced_outage_rate\r\n1;1234,5;0,025\r\n")]
    [InlineData("id\tcapacity_mw\tforced_outage_rate\r1\t1234.5\t2.5E-2")]
    [InlineData("sep=;\nID; Capacity (MW) ;Forced Outage Rate [%]\n1,0;1.234,5;2,5\n")]
    [InlineData("Units of 2030,,\n\nid,capacity_mw,forced_outage_rate,,\n,,,,\n1.0,\"1,234.5\",2.5 %,,\n\n")]
    [InlineData("\"id\", \"capacity_mw\",notes,#x,forced_outage_rate\n\"1\", 1 234.5 ,\"old; see \"\"plan\"\",\npage 2\",?,.025\n")]
    [InlineData("id,note,capacity_mw,forced_outage_rate,in_service\n1,12\" pipe,1234.5,0.025,WAHR\n")]
    [InlineData("İD,CAPACİTY_MW,FORCED_OUTAGE_RATE\n1,\"1234,5\",\"0,025\"\n")]
    public void A_table_reads_the_same_however_it_was_saved(string text)
    {
        foreach (byte[] bytes in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode }.SelectMany(encoding => new byte[][] { [.. encoding.Preamble, .. encoding.GetBytes(text)] }))
        {
            File.WriteAllBytes(_folder["Generators.CSV"], bytes);
            var study = _folder.Read();
            var unit = Assert.Single(study.System.Generators);
            Assert.Equal(("1", 1234.5, 0.025), (unit.Id, unit.CapacityMw, unit.Outages.ForcedOutageRate));
            Assert.Empty(study.Warnings);
        }
    }

    [Fact]
    public void Inch_marks_swallow_no_row_and_a_sum_under_any_label_is_named()
    {
        _folder.Write("generators.csv", "id,capacity_mw,mttr_h,mttf_h,note\nA,4,1,9,12\" pipe\nB,5,1,9,8\" pipe\nAll,9,,,");
        Assert.Equal(["A", "B", "All"], _folder.Read().System.Generators.Select(unit => unit.Id));
        Expect.Warned(_folder.Read().Warnings, "sum of those above");
    }

    [Fact]
    public void A_point_in_a_lone_column_is_not_quietly_a_decimal_mark()
    {
        _folder.Write("generators.csv", "id,capacity_mw\nG,5");
        _folder.Write("load.csv", "load_mw\n950\n1.050\n");
        Expect.Refused(() => _folder.Read(), "row 3", "--decimal-mark");
        _folder.Write("load.csv", "load_mw\n" + string.Concat(Enumerable.Repeat("1.050\n", 24)));
        Assert.Equal(1.05, _folder.Read().System.Load.Series[0].Values[0]);
        Expect.Warned(_folder.Read().Warnings, "could separate thousands");
    }

    [Theory]
    [InlineData("Time (CET),load_mw\n2027-07-01 05:00,1\n2027-07-01 05:15,2", 0.25)]
    [InlineData("Datum;Uhrzeit;load_mw\n01.07.2027;05:00;1\n01.07.2027;05:30;2", 0.5)]
    [InlineData("date,hour,load_mw\n2027-07-01,6,1\n2027-07-01,7,2", 1)]
    public void Times_are_found_under_any_header(string text, double stepH)
    {
        _folder.Write("generators.csv", "id,capacity_mw\nG,5");
        _folder.Write("load.csv", text);
        var load = _folder.Read().System.Load;
        Assert.Equal((new DateTime(2027, 7, 1, 5, 0, 0), stepH), (load.Start.Value.DateTime, load.StepH));
    }

    [Fact]
    public void Dates_with_hours_may_change_the_clocks_and_may_not_skip_a_day()
    {
        _folder.Write("generators.csv", "id,capacity_mw\nG,5");
        void Write(params (string Date, int Hours)[] days) => _folder.Write("load.csv", "date,hour,load_mw\n" + string.Concat(days.SelectMany(day => Enumerable.Range(1, day.Hours).Select(hour => $"{day.Date},{hour},1\n"))));
        Write(("2027-03-27", 24), ("2027-03-28", 23), ("2027-03-29", 24));
        Assert.Equal(71, _folder.Read().System.Load.Series[0].Values.Count);
        Write(("2027-10-30", 24), ("2027-10-31", 25), ("2027-11-01", 24));
        Assert.Equal(73, _folder.Read().System.Load.Series[0].Values.Count);
        Write(("2027-07-01", 24), ("2027-07-04", 24));
        Expect.Refused(() => _folder.Read(), "row 26", "gap");
    }

    [Fact]
    public void A_Windows_code_page_is_read_with_a_warning()
    {
        File.WriteAllBytes(_folder["generators.csv"], Encoding.Latin1.GetBytes("id,capacity_mw\nTøssø,5\n"));
        Assert.Equal("Tøssø", _folder.Read().System.Generators[0].Id);
        Expect.Warned(_folder.Read().Warnings, "Windows-1252");
    }

    [Theory]
    [InlineData("id;capacity_mw;mttr_h\nG;1,234;2,5", "", 1.234)]
    [InlineData("id;capacity_mw;mttr_h\nG;1,234;2.5", "", 1234)]
    [InlineData("id;capacity_mw;mttr_h\nG;1.234;2,5", "", 1234)]
    [InlineData("id,capacity_mw,mttr_h\nG,1.234,2", "", 1.234)]
    [InlineData("id;capacity_mw;mttr_h\nG;1,234;2", "decimal-mark=comma", 1.234)]
    [InlineData("id;capacity_mw;mttr_h\nG;1,234;2", "decimal-mark=point", 1234)]
    public void The_rest_of_the_table_or_a_setting_decides_an_ambiguous_number(string text, string option, double expected)
    {
        _folder.Write("generators.csv", text);
        Assert.Equal(expected, _folder.Read(option).System.Generators[0].CapacityMw);
    }

    [Theory]
    [InlineData("id;capacity_mw\nG;1,234", "row 2, column capacity_mw, value \"1,234\"", "--decimal-mark")]
    [InlineData("id;capacity_mw\nG;1.234", "row 2", "--decimal-mark")]
    [InlineData("id\tcapacity_mw\nG\t1.000\nH\t200", "row 2", "--decimal-mark")]
    [InlineData("id,capacity_mw,note\nG,4,\"\nH,5,\"", "row 2", "never closed")]
    [InlineData("id,capacity_mw,note\n\"G\",4,12\" pipe\nH,5,8\" pipe", "row 2", "within a cell")]
    [InlineData("id,capacity_mw\nG,4\nH,5\nSumme,9", "row 4", "totals")]
    [InlineData("id,capacity_mw\nG,4\nH,5\nTotal capacity,9", "row 4", "totals")]
    [InlineData("id,capacity_mw\nG,12,5", "row 2", "3 cells")]
    [InlineData("id,capacity_mw\n\nG,40 MW", "row 3", "not a number")]
    [InlineData("id,capacity_mw\nG,40%", "row 2", "percentages")]
    [InlineData("id,capacity_mw\nG,NaN", "row 2", "not a number")]
    [InlineData("id,capacity_mw\nG,", "row 2, column capacity_mw", "empty")]
    [InlineData("id,capacity_mw\n\"G,4\nH,5", "row 2", "never closed")]
    [InlineData("id,capacity_kw\nG,4", "column capacity_kw", "\"capacity_mw\"")]
    [InlineData("id,capacity_mw,mttr\nG,4,5", "column mttr", "\"mttr_h\"")]
    [InlineData("id,capacity_mw,forced_outage_rte\nG,4,0.1", "column forced_outage_rte", "\"forced_outage_rate\"")]
    [InlineData("id,capacity_mw,capacity_mw\nG,4,5", "column capacity_mw", "twice")]
    [InlineData("id,size\nG,4", "column capacity_mw", "no such column")]
    [InlineData("id,capacity_mw,in_service\nG,4,maybe", "column in_service", "yes")]
    [InlineData("", "generators.csv", "empty")]
    [InlineData("PK\u0003\u0004\0\0\0", "generators.csv", "not a text file")]
    public void A_doubtful_table_is_refused_with_its_cause(string text, string place, string cause)
    {
        _folder.Write("generators.csv", text);
        Expect.Refused(() => _folder.Read(), place, cause);
    }

    [Fact]
    public void Nothing_goes_unread_in_silence()
    {
        _folder.Write("generators.csv", "id,capacity_mw,owner\nG,4,us");
        _folder.Write("lines.csv", "id");
        Expect.Warned(_folder.Read().Warnings, "column owner");
        Expect.Warned(_folder.Read().Warnings, "lines.csv");
        _folder.Write("branch.csv", "id");
        Expect.Refused(() => _folder.Read(), "branch.csv", "Rename it to branches.csv");
    }
}
