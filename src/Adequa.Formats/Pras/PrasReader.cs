using PureHDF;

namespace Adequa.Formats;

/// <summary>Reads a system of NREL's PRAS. Regions become buses and lines DC lines. A probability for each step becomes a rate of that many for each step's length.</summary>
internal sealed class PrasReader
{
    private readonly PrasFile _file;
    private readonly InputLocation _origin;
    private readonly List<TimeSeries> _series = [];

    private PrasReader(PrasFile file, InputLocation origin) => (_file, _origin) = (file, origin);

    /// <summary>PRAS's own rules, for the settings that a study leaves open.</summary>
    public static StudySettings WithItsRules(StudySettings settings, PowerSystem system) => settings.Method == Method.Exact ? settings : settings with
    {
        Time = settings.Time ?? TimeModel.Discrete,
        Shed = settings.Shed ?? ShedRule.Local,
        Network = settings.Network ?? (system.Buses.Count > 1 ? NetworkModel.Transport : NetworkModel.None),
    };

    public static PowerSystem Read(InputFile file, ReadContext context)
    {
        context.FilesRead.Add(file);
        using var stream = file.Open();
        context.Hashes[file.Name] = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(stream));
        stream.Position = 0;
        try
        {
            Hdf5Header.CheckWhole(stream);
            using var root = H5File.Open(stream, leaveOpen: true);
            return new PrasReader(new PrasFile(root), file.Location).Read();
        }
        catch (FormatException fault)
        {
            context.Problems.Error(new Site(file.Location), $"This .pras file cannot be read. {fault.Message}", "Save it again from PRAS, or copy it again.");
        }
        catch (Exception error) when (error is not (OutOfMemoryException or InvalidInputException))
        {
            // The library throws plain exceptions of many types on damaged structures.
            context.Problems.Error(new Site(file.Location), $"The HDF5 file is damaged, or uses a feature that is not read: {error.Message}", "Save it again from PRAS, or copy it again.");
        }

        return new PowerSystem();
    }

    private PowerSystem Read()
    {
        if (!_file.Has("regions") || !(_file.Has("generators") || _file.Has("generatorstorages")) || _file.Has("interfaces") != _file.Has("lines"))
        {
            throw new FormatException("It needs regions, generators or generator-storages, and both or neither of interfaces and lines.");
        }

        var regions = _file.Core("regions", "name");
        var loads = _file.Power("regions", "load", regions.Length);
        Equipment[] equipment = [.. Generators(), .. Stores("storages"), .. Stores("generatorstorages"), .. Responses(), .. Lines(), .. Interfaces()];
        var system = new PowerSystem
        {
            Buses = [.. regions.Zip(loads, (region, load) => new Bus { Id = region["name"], LoadMw = load.Max, Origin = _origin })],
            Load = new LoadProfile
            {
                Series = [.. regions.Zip(loads, (region, load) => new LoadSeries { Scope = LoadScope.Bus, Id = region["name"], Values = (IReadOnlyList<double>?)load.Values ?? [.. Enumerable.Repeat(load.Scale, _file.Steps)] })],
                StepH = _file.StepH,
                Start = _file.Start,
                IsOnePeriod = true,
                Origin = _origin,
            },
        }.Adding(equipment);
        return system with { Series = _series };
    }

    /// <summary>Returns the constant, or the highest value of a series, which is then kept.</summary>
    private double Keep(string equipment, string column, Parameter values)
    {
        if (values.Values is not null)
        {
            _series.Add(new TimeSeries { Equipment = equipment, Column = column, Values = values.Values, Origin = _origin });
        }

        return values.Max;
    }

    private Parameter PerHour(Parameter shareKept) => _file.StepH == 1 ? shareKept : Parameter.Combine(shareKept, 1 / _file.StepH, Math.Pow);

    private IEnumerable<T> WithOutages<T>(string group, T[] all)
        where T : Equipment
    {
        var (failures, repairs) = (_file.Matrix(group, "failureprobability", all.Length), _file.Matrix(group, "repairprobability", all.Length));
        double stepsPerYr = Conventions.HoursPerYear / _file.StepH;
        for (int index = 0; index < all.Length; index++)
        {
            var (one, failure, repair) = (all[index], failures[index], repairs[index]);
            if (!(failure is { Min: >= 0, Max: <= 1 } && repair is { Min: >= 0, Max: <= 1 }))
            {
                throw new FormatException($"A probability of {one.Label} is not from 0 to 1.");
            }

            // What can fail and is never repaired starts out, and stays so.
            yield return failure.Max == 0 || repair.Max == 0 ? one with { InService = failure.Max == 0, Outages = new() { ForcedOutageRate = 0 }, Origin = _origin } : one with
            {
                Outages = new()
                {
                    FailureRatePerYr = Keep(one.QualifiedId, "failure_rate_per_yr", Parameter.Combine(failure, stepsPerYr, (probability, steps) => probability * steps)),
                    MttrH = Conventions.HoursPerYear / Keep(one.QualifiedId, "repair_rate_per_yr", Parameter.Combine(repair, stepsPerYr, (probability, steps) => probability * steps)),
                },
                Origin = _origin,
            };
        }
    }

    private IEnumerable<Generator> Generators()
    {
        var rows = _file.Core("generators", "name", "category", "region");
        return WithOutages<Generator>("generators", [.. rows.Zip(_file.Power("generators", "capacity", rows.Length), (row, capacity) =>
            new Generator { Id = row["name"], Bus = row["region"], Fuel = row["category"], CapacityMw = Keep($"generator:{row["name"]}", "capacity_mw", capacity) })]);
    }

    private IEnumerable<Storage> Stores(string group)
    {
        var rows = _file.Core(group, "name", "region");
        bool hasInflow = group == "generatorstorages";
        Parameter[] Power(string name) => _file.Power(group, name, rows.Length);
        Parameter[] Share(string name) => _file.Matrix(group, name, rows.Length);
        var (charge, discharge, energy) = (Power("chargecapacity"), Power("dischargecapacity"), _file.Energy(group, "energycapacity", rows.Length));
        var (inwards, outwards, carryover) = (Share("chargeefficiency"), Share("dischargeefficiency"), Share("carryoverefficiency"));
        var (inflow, injection, withdrawal) = hasInflow ? (Power("inflow"), Power("gridinjectioncapacity"), Power("gridwithdrawalcapacity")) : ([], [], []);
        return WithOutages<Storage>(group, [.. rows.Select((row, index) => StoreOf(row, index, $"storage:{row["name"]}"))]);

        Storage StoreOf(Dictionary<string, string> row, int index, string id) => new()
        {
            Id = row["name"],
            Bus = row["region"],
            ChargeMw = Keep(id, "charge_mw", charge[index]),
            DischargeMw = Keep(id, "discharge_mw", discharge[index]),
            EnergyMwh = Keep(id, "energy_mwh", energy[index]),
            ChargeEfficiency = Keep(id, "charge_efficiency", inwards[index]),
            DischargeEfficiency = Keep(id, "discharge_efficiency", outwards[index]),
            CarryoverEfficiency = Keep(id, "carryover_efficiency", PerHour(carryover[index])),
            InitialChargePu = 0,
            InflowMw = hasInflow ? Keep(id, "inflow_mw", inflow[index]) : 0,
            InjectionMw = hasInflow ? Keep(id, "injection_mw", injection[index]) : null,
            WithdrawalMw = hasInflow ? Keep(id, "withdrawal_mw", withdrawal[index]) : null,
        };
    }

    private IEnumerable<DeferrableLoad> Responses()
    {
        const string Group = "demandresponses";
        var rows = _file.Core(Group, "name", "region");
        var (borrow, payback, energy) = (_file.Power(Group, "borrowcapacity", rows.Length), _file.Power(Group, "paybackcapacity", rows.Length), _file.Energy(Group, "energycapacity", rows.Length));
        var (inwards, outwards) = (_file.Matrix(Group, "borrowefficiency", rows.Length, otherwise: 1), _file.Matrix(Group, "paybackefficiency", rows.Length, otherwise: 1));
        var (interest, period) = (_file.Matrix(Group, "borrowedenergyinterest", rows.Length, otherName: "borrowed_energy_interest"), _file.Matrix(Group, "allowablepaybackperiod", rows.Length));
        return WithOutages<DeferrableLoad>(Group, [.. rows.Select((row, index) => (Row: row, Index: index, Id: $"deferrable_load:{row["name"]}")).Select(one => new DeferrableLoad
        {
            Id = one.Row["name"],
            Bus = one.Row["region"],
            BorrowMw = Keep(one.Id, "borrow_mw", period[one.Index].Min > 0 ? borrow[one.Index] : Parameter.Combine(borrow[one.Index], period[one.Index], (mw, steps) => steps > 0 ? mw : 0)),
            PaybackMw = Keep(one.Id, "payback_mw", payback[one.Index]),
            EnergyMwh = Keep(one.Id, "energy_mwh", energy[one.Index]),
            BorrowEfficiency = Keep(one.Id, "borrow_efficiency", inwards[one.Index]),
            PaybackEfficiency = Keep(one.Id, "payback_efficiency", outwards[one.Index]),
            InterestPu = Keep(one.Id, "interest_pu", Parameter.Combine(interest[one.Index], 1 / _file.StepH, (rate, steps) => steps == 1 ? rate : Math.Pow(1 + rate, steps) - 1)),
            PaybackH = Keep(one.Id, "payback_h", Parameter.Combine(period[one.Index], _file.StepH, (steps, hours) => Math.Min(1e9, steps * hours))),
        })]);
    }

    private IEnumerable<DcLine> Lines() =>
        WithOutages<DcLine>("lines", [.. Links("lines", "dc_line").Select(link => new DcLine { Id = link.Id, FromBus = link.From, ToBus = link.To, ForwardMw = link.ForwardMw, BackwardMw = link.BackwardMw })]);

    private IEnumerable<TransferLimit> Interfaces() =>
        Links("interfaces", "interface").Select(link => new TransferLimit { Id = link.Id, FromBus = link.From, ToBus = link.To, ForwardMw = link.ForwardMw, BackwardMw = link.BackwardMw, Origin = _origin });

    private IEnumerable<(string Id, string From, string To, double ForwardMw, double BackwardMw)> Links(string group, string kind)
    {
        var rows = _file.Core(group, group == "lines" ? ["name", "region_from", "region_to"] : ["region_from", "region_to"]);
        var (forward, backward) = (_file.Power(group, "forwardcapacity", rows.Length), _file.Power(group, "backwardcapacity", rows.Length));
        return rows.Select((row, index) => (Row: row, Index: index, Id: row.GetValueOrDefault("name") ?? $"{row["region_from"]}-{row["region_to"]}")).Select(one =>
            (one.Id, one.Row["region_from"], one.Row["region_to"], Keep($"{kind}:{one.Id}", "forward_mw", forward[one.Index]), Keep($"{kind}:{one.Id}", "backward_mw", backward[one.Index])));
    }
}
