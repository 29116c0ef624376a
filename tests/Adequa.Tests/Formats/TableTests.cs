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
