using System.Numerics;

namespace Adequa.Formats;

/// <summary>Reads a PSS/E case. A unit or load is named <c>bus-id</c>, and a branch <c>from-to-circuit</c>.</summary>
internal sealed class RawReader
{
    private const int RegulatedType = 2;
    private const int SlackType = 3;
    private const int IsolatedType = 4;
    private const double UnlimitedMw = 9999;

    private readonly InputLocation _file;
    private readonly ProblemList _problems;
    private readonly OrderedDictionary<string, Bus> _buses = [];
    private readonly Dictionary<string, int> _types = [];
    private readonly OrderedDictionary<string, List<string>> _remarks = [];

    private RawReader(RawFile raw, InputLocation file, ProblemList problems) => (Raw, _file, _problems) = (raw, file, problems);

    public RawFile Raw { get; }

    /// <param name="file">The case.</param>
    /// <param name="exchanges">The loads that are no demand, by their names. Their power is taken from the case.</param>
    /// <param name="context">Gets the problems.</param>
    public static PowerSystem Read(InputFile file, IReadOnlyList<Exchange> exchanges, ReadContext context)
    {
        var location = file.Location with { IsText = true };
        try
        {
            return context.ReadText(file, namesMatter: false) is { } text ? new RawReader(new RawFile(text.ToString()), location, context.Problems).ReadSystem(exchanges) : new();
        }
        catch (SyntaxException error)
        {
            context.Problems.Error(new Site(location with { Row = error.Line }), $"{error.Message}", error.Remedy);
            return new();
        }
    }

    public InputLocation Locate(RawRecord record) => _file with { Row = record.Line };

    public Bus BusAt(RawRecord record, int field) => _buses.GetValueOrDefault(record.Bus(field)) ?? throw record.Fault($"Bus {record.Bus(field)} is not among the buses", "Add it, or correct the number.");

    public bool IsInService(RawRecord record, int status, params Bus[] buses) => record.Whole(status, 1, 0, 4) > 0 && buses.All(bus => _types[bus.Id] != IsolatedType);

    public void Add(Bus star) => (_buses[star.Id], _types[star.Id]) = (star, 1);

    /// <summary>Adds to one warning for each kind of thing that is not modelled as the file has it.</summary>
    public void Remark(string message, string name, bool applies = true)
    {
        if (applies && !_remarks.TryAdd(message, [name]))
        {
            _remarks[message].Add(name);
        }
    }

    /// <summary>The normal and the emergency rating, from the first three that start at a field.</summary>
    public static Branch WithRatings(Branch branch, RawRecord record, int first) =>
        branch with { RatingMva = record.Stated(first), EmergencyRatingMva = record.Stated(first + 2) ?? record.Stated(first + 1) };

    private PowerSystem ReadSystem(IReadOnlyList<Exchange> exchanges)
    {
        ReadBuses();
        Exchange[] found = ReadLoads(exchanges);
        foreach (var record in Raw.Records("fixed shunt").Where(record => IsInService(record, 2, BusAt(record, 0))))
        {
            AddShunt(BusAt(record, 0), record.Number(3, 0), record.Number(4, 0));
        }

        var transformers = new RawTransformers(this);
        var system = new PowerSystem
        {
            BaseMva = Raw.BaseMva,
            Generators = [.. Raw.Records("generator").Select(ReadGenerator)],
            Compensators = [.. Raw.Records("switched shunt").Select(ReadSwitchedShunt).OfType<Compensator>()],
            Branches = [.. Raw.Records("branch").Select(ReadLine), .. Raw.Records("switching device").Select(ReadSwitch), .. Raw.Entries("transformer").SelectMany(transformers.Read)],
            Exchanges = found,
            Buses = [.. _buses.Values],
        };
        system = system with { DcLines = RawLinks.Read(this, system) };
        RemarkOnTheRest();
        foreach (var (message, names) in _remarks)
        {
            _problems.Warn(new Site(_file), $"{message}: {ProblemList.Some(names)}.");
        }

        return system;
    }

    private void ReadBuses()
    {
        var areas = Raw.Records("area").DistinctBy(area => area.Bus(0)).ToDictionary(area => area.Bus(0));
        bool namesWillDo = areas.Values.Select(area => area.Text(4)).Where(name => name.Length > 0).Distinct().Count() == areas.Count;
        bool isOld = Raw.Revision == 30;
        foreach (var record in Raw.Records("bus"))
        {
            var (id, area, type) = (record.Bus(0), record.Bus(isOld ? 6 : 4, 1), record.Whole(3, 1, 1, 4));
            if (!_types.TryAdd(id, type))
            {
                throw record.Fault($"Bus {id} is repeated", "Keep one.");
            }

            _buses[id] = new Bus
            {
                Id = id,
                LoadMvar = 0,
                BaseKv = record.Stated(2),
                ShuntMw = isOld && type != IsolatedType ? record.Number(4, 0) : 0,
                ShuntMvar = isOld && type != IsolatedType ? record.Number(5, 0) : 0,
                Area = namesWillDo && areas.TryGetValue(area, out var named) ? named.Text(4) : area,
                IsAreaSlack = areas.GetValueOrDefault(area)?.Bus(1, 0) == id,
                VmPu = record.Stated(isOld ? 8 : 7) ?? 1,
                VaDeg = record.Number(isOld ? 9 : 8, 0),
                VMaxPu = isOld ? 1.1 : record.Number(9, 1.1),
                VMinPu = isOld ? 0.9 : record.Number(10, 0.9),
                IsSlack = type == SlackType,
                Origin = Locate(record),
            };
        }
    }

    private Exchange[] ReadLoads(IReadOnlyList<Exchange> exchanges)
    {
        var drawn = new Dictionary<string, Complex>();
        foreach (var record in Raw.Records("load"))
        {
            var bus = BusAt(record, 0);
            var (id, voltage) = ($"{bus.Id}-{record.Text(1, "1")}", bus.VmPu ?? 1);
            var dependent = (voltage * new Complex(record.Number(7, 0), record.Number(8, 0))) + (voltage * voltage * new Complex(record.Number(9, 0), -record.Number(10, 0)));
            var embedded = Raw.Revision >= 34 && record.Whole(16, 0) != 0 ? new Complex(record.Number(14, 0), record.Number(15, 0)) : 0;
            bool isOn = IsInService(record, 2, bus);
            var power = isOn ? new Complex(record.Number(5, 0), record.Number(6, 0)) + dependent - embedded : 0;
            Remark("These loads are out of service or on isolated buses, and are left out", id, !isOn);
            Remark("These loads depend on voltage, and are taken as constant at the stored voltage", id, isOn && dependent != 0);
            Remark("These loads are net of their distributed generation, which never fails", id, isOn && embedded != 0);
            if (!drawn.TryAdd(id, power))
            {
                throw record.Fault($"Load {id} is repeated", "Give each load of a bus its own id.");
            }

            if (exchanges.All(exchange => exchange.Id != id))
            {
                double curtailableMw = (bus.CurtailablePu * bus.LoadMw) + (Raw.Revision >= 33 && record.Whole(13, 0) == 1 ? power.Real : 0);
                double loadMw = bus.LoadMw + power.Real;
                _buses[bus.Id] = bus with { LoadMw = loadMw, LoadMvar = bus.LoadMvar + power.Imaginary, CurtailablePu = loadMw > 0 ? Math.Clamp(curtailableMw / loadMw, 0, 1) : 0 };
            }
        }

        foreach (var exchange in exchanges.Where(exchange => !drawn.ContainsKey(exchange.Id)))
        {
            _problems.Error(new Site(exchange.Origin, "id"), $"{_file.File} has no load {exchange.Id}.", "Give the bus and the id of one of its load records.");
        }

        return [.. exchanges.Where(exchange => drawn.ContainsKey(exchange.Id)).Select(exchange => exchange with { ExportMw = drawn[exchange.Id].Real, ExportMvar = drawn[exchange.Id].Imaginary })];
    }

    private void AddShunt(Bus bus, double mw, double mvar) => _buses[bus.Id] = bus with { ShuntMw = bus.ShuntMw + mw, ShuntMvar = bus.ShuntMvar + mvar };

    private Generator ReadGenerator(RawRecord record)
    {
        var bus = BusAt(record, 0);
        int shift = Raw.Revision >= 35 ? 1 : 0;
        bool regulates = _types[bus.Id] is RegulatedType or SlackType;
        bool isRemote = record.Bus(7, 0) is not "0" and var regulated && regulated != bus.Id;
        var unit = new Generator
        {
            Id = $"{bus.Id}-{record.Text(1, "1")}",
            Bus = bus.Id,
            PMw = record.Number(2, 0),
            QMvar = record.Number(3, 0),
            QMaxMvar = record.Number(4, UnlimitedMw),
            QMinMvar = record.Number(5, -UnlimitedMw),
            VSetPu = !regulates ? null : isRemote ? bus.VmPu : record.Number(6, 1),
            CapacityMw = Math.Max(0, record.Number(16 + shift, UnlimitedMw)),
            InService = IsInService(record, 14 + shift, bus),
            Origin = Locate(record),
        };
        Remark("These units are out of service in the file, and are never available", unit.Id, !unit.InService);
        Remark("These units have no real upper limit (PT), which makes capacity seem ample", unit.Id, unit is { InService: true, CapacityMw: >= UnlimitedMw });
        Remark("These units regulate another bus, and hold their own stored voltage instead", unit.Id, unit.InService && regulates && isRemote);
        Remark("These units consume power, which only a power flow has", unit.Id, unit is { InService: true, PMw: < 0 });
        return unit;
    }

    private Compensator? ReadSwitchedShunt(RawRecord record)
    {
        var bus = BusAt(record, 0);
        var (mode, status, initial, width) = Raw.Revision switch { 30 => (1, -1, 7, 2), 35 => (2, 4, 11, 3), _ => (1, 3, 9, 2) };
        bool isOn = IsInService(record, status < 0 ? record.Count : status, bus);
        double initialMvar = record.Number(initial, 0);
        if (record.Whole(mode, 1) == 0)
        {
            AddShunt(bus, 0, isOn ? initialMvar : 0);
            return null;
        }

        double[] blocks = [.. Enumerable.Range(1, 8).Select(block => initial + (block * width)).Select(last => (width == 3 ? record.Number(last - 2, 1) : 1) * record.Number(last - 1, 0) * record.Number(last, 0))];
        return new Compensator
        {
            Id = $"{bus.Id}-shunt{(Raw.Revision == 35 ? record.Text(1) : "")}",
            Bus = bus.Id,
            Type = CompensatorKind.Shunt,
            QMvar = initialMvar,
            QMinMvar = Math.Min(initialMvar, blocks.Where(mvar => mvar < 0).Sum()),
            QMaxMvar = Math.Max(initialMvar, blocks.Where(mvar => mvar > 0).Sum()),
            InService = isOn,
            Origin = Locate(record),
        };
    }

    private Branch Between(RawRecord record, int status, int ratings)
    {
        var (from, to) = (BusAt(record, 0), BusAt(record, 1));
        return WithRatings(new Branch { Id = $"{from.Id}-{to.Id}-{record.Text(2, "1")}", FromBus = from.Id, ToBus = to.Id, InService = IsInService(record, status, from, to), Origin = Locate(record) }, record, ratings);
    }

    private Branch ReadLine(RawRecord record)
    {
        var (ratings, shunts) = Raw.Revision >= 34 ? (7, 19) : (6, 9);
        return Between(record, shunts + 4, ratings) with
        {
            RPu = record.Number(3, 0),
            XPu = record.Number(4),
            BPu = record.Number(5, 0),
            GFromPu = record.Number(shunts, 0),
            BFromPu = record.Number(shunts + 1, 0),
            GToPu = record.Number(shunts + 2, 0),
            BToPu = record.Number(shunts + 3, 0),
            IsMeteredAtTo = record.Whole(1) < 0 || (Raw.Revision > 30 && record.Whole(shunts + 5, 1) == 2),
            LengthKm = record.Stated(shunts + (Raw.Revision == 30 ? 5 : 6)),
        };
    }

    private Branch ReadSwitch(RawRecord record) => Between(record, 16, 4) with { RPu = 0, XPu = record.Stated(3) ?? 1e-4, BPu = 0 };

    private void RemarkOnTheRest()
    {
        foreach (var (section, message) in new[]
        {
            ("multi-terminal DC", "These multi-terminal DC lines are left out"), ("FACTS", "These FACTS devices are left out"),
        })
        {
            Raw.Records(section).ToList().ForEach(record => Remark(message, $"{record.Text(0)} (line {record.Line})"));
        }

        Raw.Records("multi-section line").ToList().ForEach(record => Remark("The sections of these lines fail one by one", $"{record.Bus(0)}-{record.Bus(1)}"));
        Raw.Tail.ToList().ForEach(kind => Remark("These data are left out", $"{kind.Key} data (line {kind.Value})"));
        Remark("The header gives no revision, so this one is assumed", "30", !Raw.HasRevision);
        Remark("The header marks the file as changes to another case, and it is read as a whole one", "IC = 1", Raw.IsChangeCase);
    }
}
