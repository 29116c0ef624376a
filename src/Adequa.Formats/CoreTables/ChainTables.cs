namespace Adequa.Formats;

/// <summary>Reads <c>states.csv</c> and <c>transitions.csv</c>, which give any equipment a chain of its own.</summary>
internal static class ChainTables
{
    private static readonly TableSchema StateSchema = new()
    {
        Texts = ["id", "state"],
        Numbers = ["available_mw", "available_pu", "capacitive_pu", "inductive_pu", "probability"],
        Required = ["id"],
    };

    private static readonly TableSchema TransitionSchema = new()
    {
        Texts = ["id", "from_state", "to_state"],
        Numbers = ["rate_per_yr", "mean_time_h"],
        Required = ["id", "from_state", "to_state"],
    };

    public static PowerSystem Apply(PowerSystem system, TableSet tables, ProblemList problems)
    {
        var names = new EquipmentNames(system);
        Equipment? Owner(TableRow row) => row.RequiredText("id") is { Length: > 0 } id && !tables.HasRefusedTable ? names.Find(id, new Site(row.Location, "id", id), problems) : null;
        var states = tables.Read("states", StateSchema, row => (Owner: Owner(row), Row: row)).ToLookup(state => state.Owner, state => state.Row);
        var moves = tables.Read("transitions", TransitionSchema, row => (Owner: Owner(row), Move: ReadTransition(row))).ToLookup(move => move.Owner, move => move.Move);
        return states.Count + moves.Count == 0 || tables.HasRefusedTable ? system : system.Map(equipment => !states.Contains(equipment) && !moves.Contains(equipment) ? equipment : equipment with
        {
            Outages = (equipment.Outages ?? new OutageData { Origin = states[equipment].Select(row => row.Location).FirstOrDefault() }) with
            {
                States = [.. states[equipment].Select((row, index) => ReadState(row, index, equipment))],
                Transitions = [.. moves[equipment]],
            },
        });
    }

    private static OutageState ReadState(TableRow row, int index, Equipment owner)
    {
        double? availableMw = row.Number("available_mw");
        double? availablePu = row.Number("available_pu");
        double capacityMw = (owner as PowerSource)?.InstalledMw ?? 0;
        if (availableMw is null == availablePu is null)
        {
            row.Refuse("available_mw", $"A state needs either available_mw or available_pu.", "Give one of the two.");
        }
        else if (availableMw is < 0 || availableMw > capacityMw)
        {
            row.Refuse("available_mw", $"This is not between zero and the {capacityMw} MW of {owner.Label}.", "Correct it, or give available_pu.");
        }

        return new OutageState
        {
            Id = row.Text("state") ?? $"{index + 1}",
            AvailablePu = availablePu ?? (availableMw > 0 && availableMw <= capacityMw ? availableMw.Value / capacityMw : 0),
            CapacitivePu = row.Number("capacitive_pu"),
            InductivePu = row.Number("inductive_pu"),
            Probability = row.Number("probability"),
            Origin = row.Location,
        };
    }

    private static OutageTransition ReadTransition(TableRow row)
    {
        double? perYear = row.Number("rate_per_yr");
        double? meanTimeH = row.Number("mean_time_h");
        if (perYear is null == meanTimeH is null || meanTimeH <= 0)
        {
            row.Refuse("rate_per_yr", $"A transition needs either rate_per_yr or a positive mean_time_h.", "Give one of the two.");
        }

        return new OutageTransition
        {
            FromState = row.RequiredText("from_state"),
            ToState = row.RequiredText("to_state"),
            RatePerYr = perYear ?? (Conventions.HoursPerYear / meanTimeH) ?? 0,
            Origin = row.Location,
        };
    }
}
