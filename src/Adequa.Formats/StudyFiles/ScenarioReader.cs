using System.Globalization;

namespace Adequa.Formats;

/// <summary>Reads the scenarios of a study file, each as changes to the base or to an earlier one.</summary>
internal sealed class ScenarioReader(PowerSystem system, StudySettings settings, ReadContext context)
{
    private const string Base = "base";
    private const int MostPoints = 5000;

    private static readonly string[] Costs = ["investment", "instalment", "instalments", "upkeep", "added-mw"];

    // Scenarios are paired only if they share these.
    private static readonly string[] Common = ["seed", "threads", "precision", "years", "min-years", "max-years", "plan-years", "linwri", "unacceptable-linwri", "shifted-weight", "hosting-limit-mwh"];

    private static readonly string[] Sweepable =
    [
        .. Costs, StudyOptions.With, StudyOptions.Without, StudyOptions.Contracted, StudyOptions.LoadProfile, StudyOptions.Outages,
        .. StudyOptions.All.Where(option => option.Apply is not null).Select(option => option.Name),
    ];

    public static readonly string[] Keys = ["name", "from", "add", "remove", "alter", StudyOptions.Sweep, StudyOptions.Title, .. Sweepable];

    private readonly List<Scenario> _scenarios = [];

    private ProblemList Problems => context.Problems;

    /// <summary>The unchanged system comes first, as <c>base</c>, unless the first scenario is that already.</summary>
    public Scenario[] Read(OptionValues options)
    {
        if (options.Find(StudyOptions.Scenarios) is { Node: { } node } list)
        {
            foreach (var item in new YamlItem(node, list.Origin, Problems).Items)
            {
                ReadOne(item, list.Folder);
            }
        }

        if (options.Find(StudyOptions.Sweep) is { } sweep)
        {
            string[] parts = sweep.Text.Split('=', 2, StringSplitOptions.TrimEntries);
            Sweep(Unchanged(parts[0], sweep.Origin), [(parts[0], OptionText.List(parts.ElementAtOrDefault(1) ?? ""))], sweep.Folder);
        }

        if (_scenarios is [var first, ..] && !(ReferenceEquals(first.System, system) && ReferenceEquals(first.Settings, settings)) && !_scenarios.Exists(scenario => scenario.Name == Base))
        {
            _scenarios.Insert(0, Unchanged(Base, null));
        }

        return options.Find(StudyOptions.Only) is { } only ? Chosen(only) : [.. _scenarios];
    }

    public Scenario? Named(string name, Site site)
    {
        var found = _scenarios.Find(scenario => scenario.Name == name) ?? (name == Base ? Unchanged(Base, null) : null);
        if (found is null)
        {
            string[] names = [.. _scenarios.Select(scenario => scenario.Name)];
            Problems.Error(site with { Value = name }, $"There is no such scenario.", Spelling.Suggest(name, names, names.Length > 0 ? $"Use one of {ProblemList.Some(names)}." : "List scenarios in the study file, stages in order."));
        }

        return found;
    }

    private static string[] Steps(YamlItem range)
    {
        var cells = range.Cells("{from: 2, to: 20, step: 2}");
        decimal? Number(string key) => decimal.TryParse(cells.GetValueOrDefault(key), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && Math.Abs(value) < 1e12m ? value : null;
        return (Number("from"), Number("to"), Number("step")) is ({ } from, { } to, > 1e-12m and { } step) && cells.Count == 3 && to >= from
            ? [.. Enumerable.Sequence(from, to, step).Take(MostPoints + 1).Select(value => value.ToString("0.############", CultureInfo.InvariantCulture))]
            : [];
    }

    private Scenario Unchanged(string name, InputLocation? origin) => new() { Name = name, System = system, Settings = settings, Origin = origin };

    /// <summary>With the reference, and with the stages that they follow.</summary>
    private Scenario[] Chosen(OptionValue only)
    {
        var names = OptionText.List(only.Text).Where(name => _scenarios.Exists(scenario => scenario.Sweep?.Name == name) || Named(name, only.Site) is not null).ToHashSet();
        foreach (var scenario in _scenarios.AsEnumerable().Reverse().Where(scenario => names.Contains(scenario.Name) || names.Contains(scenario.Sweep?.Name ?? "")))
        {
            names.UnionWith([scenario.Name, scenario.From ?? scenario.Name]);
        }

        return [.. _scenarios.Where((scenario, index) => index == 0 || names.Contains(scenario.Name))];
    }

    private void ReadOne(YamlItem item, InputFolder folder)
    {
        var (errorsBefore, problemsBefore) = (Problems.ErrorCount, Problems.All.Count);
        var values = new OptionValues();
        var nested = new Dictionary<string, YamlItem>();
        foreach (var (key, value) in item.Pairs("`- name: svc`"))
        {
            bool isNested = OptionValues.PlainKey(key) is "add" or "remove" or "alter" or StudyOptions.Sweep && nested.TryAdd(OptionValues.PlainKey(key), value);
            values.Add(key, isNested ? new OptionValue("", value.Origin, folder) { Node = value.Node } : new OptionValue(value.Text, value.Origin, folder), Keys, Problems);
        }

        if (values.Find("name") is not { Text: var name })
        {
            _ = Problems.ErrorCount > errorsBefore || new FieldCheck(Problems, item.Origin, "a scenario").Require("name", null, false, "is missing", "Give each one.");
            return;
        }

        var earlier = values.Find("from") is { } from ? Named(from.Text, from.Site) : null;
        var scenario = Unchanged(name, item.Origin) with { System = earlier?.System ?? system, Settings = earlier?.Settings ?? settings, From = _scenarios.Exists(one => one == earlier) ? earlier?.Name : null };
        scenario = Apply(scenario with { System = Change(scenario.System ?? system, nested, new SystemChanges(folder, context)) }, values);
        if (nested.TryGetValue(StudyOptions.Sweep, out var sweep))
        {
            Sweep(scenario, [.. sweep.Pairs("load-scale: [1, 1.1]").Select(pair => (pair.Key, pair.Value.Node is YamlDotNet.RepresentationModel.YamlMappingNode ? Steps(pair.Value) : OptionText.List(pair.Value.Text)))], folder);
        }
        else
        {
            _scenarios.Add(scenario);
        }

        Problems.Prefix(problemsBefore, $"In scenario {name}: ");
    }

    private static PowerSystem Change(PowerSystem changed, Dictionary<string, YamlItem> nested, SystemChanges changes)
    {
        foreach (var (table, rows) in nested.TryGetValue("add", out var add) ? add.Pairs("branches: [{id: L7b, like: L7}]") : [])
        {
            changed = rows.Items.Aggregate(changed, (before, row) => changes.Add(before, table, row.Cells("{id: L7b, like: L7}"), row.Origin));
        }

        foreach (var (name, cells) in nested.TryGetValue("alter", out var alter) ? alter.Pairs("L7: {rating_mva: 500}") : [])
        {
            changed = changes.Alter(changed, name, cells.Cells("{rating_mva: 500}"), cells.Origin);
        }

        return nested.TryGetValue("remove", out var remove) ? OptionText.List(remove.Text).Aggregate(changed, (before, name) => changes.Remove(before, name, remove.Origin)) : changed;
    }

    private Scenario Apply(Scenario scenario, OptionValues values)
    {
        foreach (string key in Common.Where(key => values.Find(key) is not null))
        {
            Problems.Error(values.Find(key)?.Site ?? default, $"The setting {key} is common to all scenarios.", "Set it at the top of the study file.");
        }

        var changed = scenario.System ?? system;
        changed = values.File(StudyOptions.Outages, Problems) is { } outages ? OutageTable.Apply(changed, outages, context) : changed;
        changed = values.File(StudyOptions.LoadProfile, Problems) is { } load ? LoadTable.Apply(changed, load, context) : changed;
        return scenario with
        {
            System = SystemChanges.Switch(changed, values, Problems),
            Settings = values.ToSettings(scenario.Settings ?? settings, Problems),
            Investment = values.Number("investment", Problems) ?? scenario.Investment,
            Instalment = values.Number("instalment", Problems) ?? scenario.Instalment,
            Instalments = values.Parse<int?>("instalments", text => OptionText.Count(text), Problems) ?? scenario.Instalments,
            UpkeepPerYr = values.Number("upkeep", Problems) ?? scenario.UpkeepPerYr,
            AddedMw = values.Number("added-mw", Problems) ?? scenario.AddedMw,
        };
    }

    /// <summary>A scenario for each combination of values. A key with a point names a cell, as in <c>L7.mttr_h</c>.</summary>
    private void Sweep(Scenario scenario, (string Key, string[] Values)[] axes, InputFolder folder)
    {
        if (axes.Aggregate(1.0, (count, axis) => count * axis.Values.Length) is < 1 or > MostPoints)
        {
            Problems.Error(new Site(scenario.Origin), $"A sweep needs from 1 to {MostPoints} points.", "Give values, as in load-scale=1,1.1 or, in a study file, [1, 1.1] or {from: 2, to: 20, step: 2}.");
            return;
        }

        var changes = new SystemChanges(folder, context);
        Scenario[] points = [scenario with { Sweep = new SweepPoint { Name = scenario.Name, Values = new Dictionary<string, string>() } }];
        foreach (var (key, texts) in axes)
        {
            points = [.. points.SelectMany(_ => texts, (point, text) => At(point, key, text) with
            {
                Name = $"{point.Name}{(point.Sweep?.Values.Count > 0 ? '/' : '@')}{text}",
                Sweep = new SweepPoint { Name = scenario.Name, Values = (point.Sweep?.Values.AsEnumerable() ?? []).Append(new(key, text)).ToDictionary() },
            })];
        }

        _scenarios.AddRange(points);

        Scenario At(Scenario point, string key, string text)
        {
            if (key.LastIndexOf('.') is > 0 and int dot)
            {
                return point with { System = changes.Alter(point.System ?? system, key[..dot], new() { [key[(dot + 1)..]] = text }, point.Origin) };
            }

            var values = new OptionValues();
            values.Add(key, new OptionValue(text, point.Origin, folder), Sweepable, Problems);
            return Apply(point, values);
        }
    }
}
