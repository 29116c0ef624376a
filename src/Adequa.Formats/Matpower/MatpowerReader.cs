using System.Globalization;

namespace Adequa.Formats;

/// <summary>Reads a MATPOWER case. Rows of <c>gen</c>, <c>branch</c> and <c>dcline</c> become G1, L1, DC1 and so on.</summary>
internal sealed class MatpowerReader
{
    private const int RegulatedType = 2;
    private const int SlackType = 3;
    private const int IsolatedType = 4;

    // Stands in for an infinite limit.
    private const double UnlimitedMw = 99_999;

    private readonly MatlabScript _script;
    private readonly InputLocation _file;
    private readonly ProblemList _problems;
    private readonly HashSet<string> _isolatedBuses = [];
    private readonly HashSet<string> _regulatedBuses = [];

    private MatpowerReader(MatlabScript script, InputLocation file, ProblemList problems) => (_script, _file, _problems) = (script, file, problems);

    public static PowerSystem Read(InputFile file, ReadContext context)
    {
        var location = file.Location with { IsText = true, ColumnNames = MatpowerColumns.Names };
        try
        {
            return context.ReadText(file, namesMatter: false) is { } text ? new MatpowerReader(new MatlabScript(text.ToString()), location, context.Problems).ReadSystem() : new();
        }
        catch (SyntaxException error)
        {
            context.Problems.Error(new Site(location with { Row = error.Line }), $"{error.Message}", error.Remedy);
            return new();
        }
    }

    private PowerSystem ReadSystem()
    {
        double? baseMva = _script.Field("baseMVA")?.Scalar;
        if (baseMva is null)
        {
            ReportMissing("baseMVA");
        }

        var (buses, units, branches) = (Matrix("bus"), Matrix("gen"), Matrix("branch"));
        var dcLines = _script.Field("dcline") is null ? [] : Matrix("dcline");
        _isolatedBuses.UnionWith(buses.Where(row => row["BUS_TYPE"] == IsolatedType).Select(row => row.Id("BUS_I")));
        _regulatedBuses.UnionWith(buses.Where(row => row["BUS_TYPE"] is RegulatedType or SlackType).Select(row => row.Id("BUS_I")));
        string[] fuels = _script.Field("genfuel")?.Texts is { } given && given.Length == units.Length ? given : [];
        var system = new PowerSystem
        {
            BaseMva = baseMva ?? 100,
            Buses = [.. buses.Select(ReadBus)],
            Generators = [.. units.Select(row => ReadGenerator(row, fuels.ElementAtOrDefault(row.Number - 1)))],
            Branches = [.. branches.Select(ReadBranch)],
            DcLines = [.. dcLines.Select(ReadDcLine)],
        };
        WarnOf(buses, row => row["BUS_TYPE"] == IsolatedType && row["PD"] != 0, row => row.Id("BUS_I"), "The load of these isolated buses (type 4) is left out");
        WarnOf(units, row => row["GEN_STATUS"] <= 0 && row["PMAX"] > 0, row => $"G{row.Number}", "These units are out of service in the file, and are never available");
        WarnOf(units, row => row["GEN_STATUS"] > 0 && row["PMAX"] <= 0 && row["PMIN"] < 0, row => $"G{row.Number}", "These units only consume (dispatchable loads), and their demand is left out");
        WarnOf(dcLines, row => row["BR_STATUS"] > 0 && (row["LOSS0"] != 0 || row["LOSS1"] != 0), row => $"DC{row.Number}", "The losses of these DC lines are left out");
        WarnOf(dcLines, row => row["BR_STATUS"] > 0 && (row["PMIN"] > 0 || row["PMAX"] < 0), row => $"DC{row.Number}", "These DC lines may run down to zero, below their stated minimum");
        return system;
    }

    private static Bus ReadBus(Row row) => new()
    {
        Id = row.Id("BUS_I"),
        LoadMw = row["BUS_TYPE"] == IsolatedType ? 0 : row["PD"],
        LoadMvar = row["BUS_TYPE"] == IsolatedType ? 0 : row["QD"],
        BaseKv = row.Stated("BASE_KV"),
        VMinPu = row["VMIN"],
        VMaxPu = row.Stated("VMAX"),
        ShuntMw = row["GS"],
        ShuntMvar = row["BS"],
        VmPu = row.Stated("VM"),
        VaDeg = row["VA"],
        Area = row.Id("BUS_AREA"),
        IsSlack = row["BUS_TYPE"] == SlackType,
        Origin = row.Location,
    };

    private Generator ReadGenerator(Row row, string? fuel) => new()
    {
        Id = $"G{row.Number}",
        Bus = row.Id("GEN_BUS"),
        CapacityMw = row["PMAX"] < 0 && row["PMIN"] < 0 && row["PMIN"] <= row["PMAX"] ? 0 : Limited(row["PMAX"]),
        QMinMvar = Limited(row["QMIN"]),
        QMaxMvar = Limited(row["QMAX"]),
        PMw = row["PG"],
        QMvar = row["QG"],
        VSetPu = _regulatedBuses.Contains(row.Id("GEN_BUS")) ? row.Stated("VG") : null,
        Fuel = fuel,
        InService = IsInService(row, "GEN_STATUS", "GEN_BUS"),
        Origin = row.Location,
    };

    private Branch ReadBranch(Row row) => new()
    {
        Id = $"L{row.Number}",
        FromBus = row.Id("F_BUS"),
        ToBus = row.Id("T_BUS"),
        RPu = row["BR_R"],
        XPu = row["BR_X"],
        BPu = row["BR_B"],
        Tap = row.Stated("TAP"),
        ShiftDeg = row["SHIFT"],
        RatingMva = row.Stated("RATE_A"),
        EmergencyRatingMva = row.Stated("RATE_C") ?? row.Stated("RATE_B"),
        InService = IsInService(row, "BR_STATUS", "F_BUS", "T_BUS"),
        Origin = row.Location,
    };

    private DcLine ReadDcLine(Row row) => new()
    {
        Id = $"DC{row.Number}",
        FromBus = row.Id("F_BUS"),
        ToBus = row.Id("T_BUS"),
        ForwardMw = Math.Max(0, Limited(row["PMAX"])),
        PMw = row["PF"],
        BackwardMw = Math.Max(0, Limited(-row["PMIN"])),
        InService = IsInService(row, "BR_STATUS", "F_BUS", "T_BUS"),
        Origin = row.Location,
    };

    private static double Limited(double value) => double.IsInfinity(value) ? Math.CopySign(UnlimitedMw, value) : value;

    private bool IsInService(Row row, string status, params string[] buses)
    {
        if (double.IsNaN(row[status]))
        {
            _problems.Error(new Site(row.Location, status, row[status]), $"The status is not a number.", "Give 1 or 0.");
        }

        return row[status] > 0 && !buses.Any(bus => _isolatedBuses.Contains(row.Id(bus)));
    }

    private Row[] Matrix(string name)
    {
        var (columns, required) = MatpowerColumns.Matrices[name];
        if (_script.Field(name) is not { } matrix)
        {
            ReportMissing(name);
            return [];
        }

        Row[] rows = [.. matrix.Rows.Select((values, index) => new Row(values, columns, index + 1, _file with { Row = index < matrix.Lines.Length ? matrix.Lines[index] : null }))];
        if (rows.Length > 0 && matrix.Width < required)
        {
            _problems.Error(new Site(rows[0].Location), $"mpc.{name} has {matrix.Width} columns.", $"Give at least the first {required} of the case format.");
            return [];
        }

        return rows;
    }

    private void ReportMissing(string name) =>
        _problems.Error(new Site(_file), $"The file does not set mpc.{name}.", "It is cut off, or is not a MATPOWER case: copy it again.");

    private void WarnOf(Row[] rows, Func<Row, bool> applies, Func<Row, string> name, string message)
    {
        if (rows.Any(applies))
        {
            _problems.Warn(new Site(_file), $"{message}: {ProblemList.Some(rows.Where(applies).Select(name))}.");
        }
    }

    private sealed record Row(double[] Values, Dictionary<string, int> Columns, int Number, InputLocation Location)
    {
        public double this[string column] => Values[Columns[column] - 1];

        public string Id(string column) => this[column].ToString(CultureInfo.InvariantCulture);

        /// <summary>The format writes 0 for a value that is not given, and some files write Inf for no limit.</summary>
        public double? Stated(string column) => this[column] is 0 or double.PositiveInfinity ? null : this[column];
    }
}
