using System.IO.Compression;
using ClosedXML.Excel;

namespace Adequa.Tests;

public sealed class WorkbookTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void Cells_are_read_as_the_sheet_shows_them()
    {
        var study = StudyReader.Read(Book(sheet =>
        {
            sheet.Cell("C3").Style.NumberFormat.Format = "0.0%";
            sheet.Cell("C4").Style.NumberFormat.Format = "0.0\"%\"";
            sheet.Range("E3:E4").Merge();
            sheet.Row(4).Hide();
        }));
        Assert.Equal([("1", 1.234, 0.02, "hydro"), ("2", 40, 0.03, "hydro")], study.System.Generators.Select(unit => (unit.Id, unit.CapacityMw, unit.Outages.ForcedOutageRate.Value, unit.Fuel)));
        Assert.Equal((new DateTime(2030, 1, 1), 0.25, 7L), (study.System.Load.Start.Value.DateTime, study.System.Load.StepH, study.Settings.Years.Value));
        Assert.Contains("hidden, and are read like the others: 4", Assert.Single(study.Warnings).Message);
    }

    [Theory]
    [InlineData("B4", "1,500", "sheet Generators, row 4, column capacity_mw", "may be 1500 or 1.5")]
    [InlineData("D3", XLError.NoValueAvailable, "sheet Generators, row 3, column mttr_h", "#N/A")]
    [InlineData("D3", "=2*5", "Cell D3", "never been worked out")]
    [InlineData("H3", "check this", "row 3", "Give every column a header")]
    public void A_doubtful_cell_is_refused(string cell, object value, string place, string cause)
    {
        var command = Command.Run("check", Book(sheet =>
        {
            sheet.Cell(cell).Value = value is XLError error ? error : (string)value;
            sheet.Cell(cell).FormulaA1 = value is string and ['=', ..] ? (string)value : "";
        }));
        Assert.Equal(2, command.ExitCode);
        Assert.Contains(place, command.Error);
        Assert.Contains(cause, command.Error);
    }

    [Fact]
    public void Numbers_typed_as_text_are_judged_by_other_text_alone() =>
        Assert.Equal(1.5, StudyReader.Read(Book(sheet => (sheet.Cell("B4").Value, sheet.Cell("D4").Value) = ("1,500", "10,5"))).System.Generators[1].CapacityMw);

    [Fact]
    public void A_misspelt_sheet_is_an_error_and_one_table_can_come_from_a_workbook()
    {
        string book = Book(sheet => sheet.Workbook.Worksheet("Load").Name = "Loads");
        Assert.Contains("Rename it to sheet \"load\"", Command.Run("check", book).Error);
        Assert.All([book, book + "#loads"], path => Assert.Equal([20, 21, 22, 23], Given.Read("rbts", $"load-profile={path}").System.Load.Series[0].Values));
        Assert.Contains("no such sheet", Command.Run("check", "rbts", "--load-profile", book + "#none").Error);
    }

    [Fact]
    public void The_binary_format_is_read_and_its_errors_are_not_taken_for_empty_cells()
    {
        // A bare BIFF8 stream, by [MS-XLS]: the workbook's globals, then one sheet with a header and one number.
        static byte[] Record(int type, params byte[] data) => [(byte)type, (byte)(type >> 8), (byte)data.Length, 0, .. data];
        static byte[] Begin(byte kind) => Record(0x809, [0, 6, kind, 0, .. new byte[12]]);
        byte[] Stream(params byte[] more) =>
        [
            .. Begin(5), .. Record(0x85, [40, 0, 0, 0, 0, 0, 4, 0, .. "load"u8]), .. Record(0xA), .. Begin(0x10), .. Record(0x204, [0, 0, 0, 0, 0, 0, 7, 0, 0, .. "load_mw"u8]),
            .. Record(0x203, [1, 0, 0, 0, 0, 0, .. BitConverter.GetBytes(123.456)]), .. more, .. Record(0xA), .. new byte[32],
        ];
        File.WriteAllBytes(_folder["old.xls"], Stream());
        Assert.Equal([123.456], Given.Read("rbts", $"load-profile={_folder["old.xls"]}").System.Load.Series[0].Values);
        File.WriteAllBytes(_folder["old.xls"], Stream(Record(0x205, 2, 0, 0, 0, 0, 0, 0x2A, 1)));
        Assert.Contains("Cell A3 of a sheet holds an error", Command.Run("check", "rbts", "--load-profile", _folder["old.xls"]).Error);
    }

    [Fact]
    public void A_workbook_that_is_cut_off_misnamed_or_vast_is_refused()
    {
        byte[] bytes = File.ReadAllBytes(Book(_ => { }));
        File.WriteAllBytes(_folder["cut.xlsx"], bytes[..(bytes.Length / 2)]);
        File.WriteAllBytes(_folder["load.csv"], bytes);
        Assert.Contains("damaged or cut off", Command.Run("check", _folder["cut.xlsx"]).Error);
        Assert.Contains("but a workbook", Command.Run("check", "rbts", "--load-profile", _folder["load.csv"]).Error);

        // The length that the directory states for its first entry.
        BitConverter.GetBytes(2_000_000_000).CopyTo(bytes, bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24);
        File.WriteAllBytes(_folder["vast.xlsx"], bytes);
        Assert.Equal(2_000_000_000, new ZipArchive(new MemoryStream(bytes)).Entries[0].Length);
        Assert.Contains("limit of 1 GB", Command.Run("check", _folder["vast.xlsx"]).Error);
    }

    [Fact]
    public void Nord_Pools_workbooks_give_the_hours_of_the_table_made_from_them()
    {
        Study Read(string market) => Given.Read("nordic44", $"grid={Locations.Shared("data/nordic44/N44_BC.raw")}", $"market={market}");
        string books = Locations.Shared("data/nordic44/market/xlsx-20150101");
        var (table, study) = (Read(Locations.Shared("data/nordic44/market/nordpool-20150101.csv")), Read(books));
        Assert.Equal(table.OperatingStates.Select(state => state.Id), study.OperatingStates.Select(state => state.Id));
        foreach (var (expected, system) in table.OperatingStates.Zip(study.OperatingStates, (one, other) => (one.CreateSystem(), other.CreateSystem())))
        {
            Assert.Equal(expected.Buses.Select(bus => bus.LoadMw), system.Buses.Select(bus => bus.LoadMw));
            Assert.Equal(expected.Exchanges.Select(exchange => exchange.ExportMw), system.Exchanges.Select(exchange => exchange.ExportMw));
            Assert.Equal(expected.Generators.Select(unit => unit.PMw), system.Generators.Select(unit => unit.PMw));
        }

        Directory.GetFiles(books, "*_NO.xlsx").ToList().ForEach(file => File.Copy(file, _folder[Path.GetFileName(file)]));
        Assert.Contains("lacks consumption_SE", Assert.Throws<InvalidInputException>(() => Read(_folder.Root)).Message);
    }

    public void Dispose() => _folder.Dispose();

    private string Book(Action<IXLWorksheet> change)
    {
        using var book = new XLWorkbook();
        var units = book.AddWorksheet("Generators");
        units.Cell("A1").InsertData(new object[][] { ["Our plant"], ["ID", "Capacity (MW)", "Forced outage rate", "MTTR [h]", "Fuel"], [1, 1.234, 0.02, 10, "hydro"], [2, 40, 0.03, 10] });
        book.AddWorksheet("Load").Cell("A1").InsertData(Enumerable.Range(0, 4).Select(step => new object[] { new DateTime(2030, 1, 1).AddMinutes(15 * step).AddMilliseconds(-5 * step), 20 + step }).Prepend(["Timestamp", "Load (MW)"]));
        book.AddWorksheet("Study").Cell("A1").InsertData(new object[][] { ["Setting", "Value"], ["Years", 7] });
        book.AddWorksheet("Notes").Cell("A1").Value = XLError.DivisionByZero;
        change(units);
        book.SaveAs(_folder["grid.xlsx"]);
        return _folder["grid.xlsx"];
    }
}
