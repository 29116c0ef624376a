namespace Adequa;

/// <summary>Checks a chain that is given state by state.</summary>
internal static class ChainValidator
{
    /// <summary>Printed tables are rounded to about five decimals. A sum this close is scaled to one.</summary>
    public const double AllowedSumError = 1e-4;

    private const int MostStatesWithRates = 1000;

    public static void Validate(Equipment equipment, OutageData data, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        var whole = new Site(data.States.Count > 0 ? data.States[0].Origin : data.Transitions[0].Origin);
        if (data.HasTwoStateData || equipment is WindFarm)
        {
            problems.Error(
                new Site(data.Origin ?? equipment.Origin), $"A table of states cannot apply to {equipment.Label}, which {(data.HasTwoStateData ? "also has an outage rate or times" : "has turbines")}.",
                data.HasTwoStateData ? "Keep one of the two." : "Give the outage data of one turbine.");
        }

        CheckRows(equipment, data, problems);
        if (problems.ErrorCount > errorsBefore)
        {
            return;
        }

        if (data.Transitions.Count == 0 || data.States.Any(state => state.Probability is not null))
        {
            CheckSum(data.States.Sum(state => state.Probability ?? 0), whole with { Column = "probability" }, $"the states of {equipment.Label}", problems);
        }

        if (data.Transitions.Count > 0 && data.States.Count > MostStatesWithRates)
        {
            problems.Error(whole, $"The chain of {equipment.Label} has more than {MostStatesWithRates} states.", "Merge similar states.");
        }
        else if (data.Transitions.Count > 0 && IsConnected(equipment, data, problems) && problems.ErrorCount == errorsBefore)
        {
            foreach (var (state, fromRates) in data.States.Zip(OutageChain.FromStates(data).Probabilities))
            {
                new FieldCheck(problems, state.Origin, $"state {state.Id} of {equipment.Label}").Require(
                    "probability", state.Probability, state.Probability is not { } given || Math.Abs(given - fromRates) <= (0.02 * fromRates) + 1e-5,
                    FormattableString.Invariant($"contradicts its rates, which give {fromRates:G4}"), "Correct the rates, or leave the probabilities empty.");
            }
        }
    }

    public static void CheckSum(double sum, Site site, string subject, ProblemList problems)
    {
        if (!(Math.Abs(sum - 1) <= AllowedSumError))
        {
            problems.Error(site, $"The probabilities of {subject} sum to {sum:G6}, not to one.", "Correct them, or add the state that is missing.");
        }
    }

    private static void CheckRows(Equipment equipment, OutageData data, ProblemList problems)
    {
        SystemValidator.CheckIds(data.States.Select(state => (state.Id, state.Origin)), "state", problems);
        foreach (var state in data.States)
        {
            var check = new FieldCheck(problems, state.Origin, $"state {state.Id} of {equipment.Label}");
            check.Require("available_pu", state.AvailablePu, state.AvailablePu is >= 0 and <= 1, "is not between none and all of its capacity", "Correct it, or the capacity.");
            check.Require("available_pu", state.AvailablePu, equipment is PowerSource || state.AvailablePu is 0 or 1, "is neither 0 nor 1", "A branch or an event is in or out.");
            foreach (var (column, share) in new[] { ("capacitive_pu", state.CapacitivePu), ("inductive_pu", state.InductivePu) })
            {
                check.Require(column, share, share is null || (share is >= 0 and <= 1 && equipment is PowerSource), "is not a share of a unit's reactive range", "Give 0 to 1, or leave it empty.");
            }

            check.NotNegative("probability", state.Probability);
        }

        var ids = data.States.Select(state => state.Id).ToHashSet();
        foreach (var transition in data.Transitions)
        {
            var check = new FieldCheck(problems, transition.Origin, $"a transition of {equipment.Label}");
            string remedy = ids.Count > 0 ? $"Use one of {ProblemList.Some(ids)}." : "List its states in states.csv.";
            check.Require("from_state", transition.FromState, ids.Contains(transition.FromState), "is not one of its states", remedy);
            check.Require("to_state", transition.ToState, ids.Contains(transition.ToState), "is not one of its states", remedy);
            check.Require("to_state", transition.ToState, transition.ToState != transition.FromState, "is also its from_state", "Remove the row.");
            check.NotNegative("rate_per_yr", transition.RatePerYr);
        }
    }

    private static bool IsConnected(Equipment equipment, OutageData data, ProblemList problems)
    {
        var best = data.States.MaxBy(state => state.AvailablePu + (state.CapacitivePu ?? 1) + (state.InductivePu ?? 1)) ?? data.States[0];
        var moves = data.Transitions.Where(move => move.RatePerYr > 0).ToArray();
        var reached = Reach(best.Id, moves.ToLookup(move => move.FromState, move => move.ToState));
        var returning = Reach(best.Id, moves.ToLookup(move => move.ToState, move => move.FromState));
        foreach (var state in data.States.Where(state => !reached.Contains(state.Id) || !returning.Contains(state.Id)))
        {
            string fault = returning.Contains(state.Id) ? "is never entered from" : "cannot return to service in";
            problems.Error(new Site(state.Origin, "state", state.Id), $"State {state.Id} of {equipment.Label} {fault} state {best.Id}.", "Add the missing transition.");
        }

        return reached.Count == data.States.Count && returning.Count == data.States.Count;
    }

    private static HashSet<string> Reach(string start, ILookup<string, string> neighbours)
    {
        var reached = new HashSet<string> { start };
        for (var open = new Stack<string>(reached); open.TryPop(out string? state);)
        {
            neighbours[state].Where(reached.Add).ToList().ForEach(open.Push);
        }

        return reached;
    }
}
