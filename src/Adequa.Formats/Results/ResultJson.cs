using System.Text.Json;

namespace Adequa.Formats;

/// <summary>The JSON form of each result. Its keys are promised: add to them, and never rename one.</summary>
internal static class ResultJson
{
    private const int Format = 1;

    public static void Write(StudyResult result, Utf8JsonWriter json)
    {
        json.Member("format", Format);
        if (result is SystemResult { Settings: var settings })
        {
            json.Object("settings", () =>
            {
                foreach (var option in StudyOptions.All.Where(option => option.AppliesTo(result switch { StateResult => "state", FlowResult => "flow", ComparisonResult => "compare", _ => "run" })))
                {
                    json.Member(option.Name.Replace('-', '_'), option.Get(settings));
                }
            });
        }

        json.Member("version", Provenance.Version);
        json.Rows("inputs", ResultTables.Inputs(result));
        json.Texts("warnings", result.Warnings.Select(warning => warning.ToString()));
        switch (result)
        {
            case RunResult run:
                WriteRun(run, json);
                break;
            case ComparisonResult comparison:
                ComparisonJson.Write(comparison, json);
                break;
            case CreditResult credit:
                WriteCredit(credit, json);
                break;
            case ReplayResult replay:
                json.Member("year", replay.Year);
                json.Member("weather_year", replay.WeatherYear);
                json.Member("step_h", replay.StepH);
                Array.ForEach(TimeTables.Of(replay), table => json.Rows(table.Name["replay_".Length..], table));
                break;
            case StateResult state:
                WriteState(state, json);
                break;
            case FlowResult flow:
                WriteFlow(flow, json);
                break;
            case WindResult wind:
                WindJson.Write(wind, json);
                break;
            case CheckResult check:
                WriteCheck(check, json);
                break;
        }
    }

    public static void WriteRefusal(IReadOnlyList<Problem> problems, Utf8JsonWriter json)
    {
        json.Member("format", Format);
        json.Texts("warnings", problems.Where(problem => !problem.IsError).Select(warning => warning.ToString()));
        WriteProblems(problems, json);
    }

    public static void WriteSummary(RunSummary run, Utf8JsonWriter json) => json.Object("run", () =>
    {
        json.Member("years", run.Years);
        json.Member("years_with_loss", run.YearsWithLoss);
        json.Member("complete", run.Complete);
        json.Member("approximate", run.IsApproximate ? true : null);
        json.Member("stopped_by", run.StoppedBy);
        json.Member("precision", run.Precision);
        json.Member("unsolved_probability", run.UnsolvedProbability);
        json.Member("shunts_switched_off_probability", run.ShuntsSwitchedOffProbability);
        json.Member("de_energised_probability", run.DeEnergisedProbability);
        json.Member("split_incomplete_probability", run.SplitIncompleteProbability);
        json.Member("dc_fallback_probability", run.DcFallbackProbability);
        json.Member("period_h", run.PeriodH);
        json.Member("elapsed_s", run.Elapsed.TotalSeconds);
    });

    public static void WritePlaces(string key, IEnumerable<PlaceIndices> places, Utf8JsonWriter json) => json.Objects(key, places, place =>
    {
        json.Member("id", place.Id);
        WriteIndices(place.Indices, json);
    });

    public static void WriteIndices(IndexSet indices, Utf8JsonWriter json)
    {
        foreach (var (key, estimate) in indices.ByKey())
        {
            WriteEstimate(key, estimate, json);
        }
    }

    public static void WriteEstimate(string key, Estimate estimate, Utf8JsonWriter json) => json.Object(key, () =>
    {
        json.Member("value", estimate.Value);
        json.Member("standard_error", estimate.StandardError);
        json.Member("standard_deviation", estimate.StandardDeviation);
        json.Member("lower", estimate.Lower);
        json.Member("upper", estimate.Upper);
        json.Member("unit", estimate.Unit);
    });

    private static void WriteRun(RunResult result, Utf8JsonWriter json)
    {
        WriteSummary(result.Run, json);
        json.Object("system", () => WriteIndices(result.System, json));
        WritePlaces("areas", result.Areas, json);
        WritePlaces("buses", result.Buses, json);
        TimeTables.Write(result, json);
        if (result.Attribution is { } attribution)
        {
            AttributionTables.Write(attribution, json);
        }

        if (result.System["evars"] is not null)
        {
            json.Texts("compensation_ranking", result.CompensationRanking.Select(bus => bus.Id));
        }

        if (result.CutSets is { } cutSets)
        {
            WritePlaces("ranking", cutSets.Ranking, json);
            json.Rows("operating_states", ResultTables.OperatingStates(result));
            json.Rows("cuts", ResultTables.Cuts(result));
        }

        if (result.Enumeration is { } states)
        {
            json.Object("enumeration", () =>
            {
                json.Member("states_solved", states.StatesSolved);
                json.Member("probability", states.Probability);
                json.Member("terminated_probability", states.TerminatedProbability);
                json.Member("state_frequency_per_yr", states.StateFrequencyPerYr);
                json.Object("state_counts", () => states.StateCounts.ToList().ForEach(kind => json.Member(kind.Key, kind.Value)));
                json.Rows("maxima", ResultTables.Maxima(result));
                json.Rows("curtailment_depth", ResultTables.Depths(result));
            });
        }

        if (result.Convergence.Count > 0)
        {
            json.Rows("convergence", ResultTables.Convergence(result));
        }

        if (result.FarmsOutsideTable.Count > 0)
        {
            json.Texts("farms_outside_capacity_outage_table", result.FarmsOutsideTable);
        }
    }

    private static void WriteCredit(CreditResult credit, Utf8JsonWriter json)
    {
        WriteSummary(credit.Run, json);
        json.Texts("resource", credit.Request.Resource);
        json.Member("metric", credit.Request.Metric);
        json.Member("added_load", credit.Request.Load);
        json.Member("nameplate_mw", credit.Elcc is null ? null : credit.NameplateMw);
        WriteIndices(ResultTables.Credits(credit), json);
        json.Objects("needs", credit.Needs, need =>
        {
            json.Member("index", need.Index);
            json.Member("limit", need.Limit);
            WriteEstimate("firm", need.Firm, json);
        });
    }

    private static void WriteState(StateResult state, Utf8JsonWriter json)
    {
        json.Texts("outages", state.Outages);
        json.Member("status", state.IsSolved ? "solved" : "unsolved");
        json.Member("curtailment_mw", state.CurtailmentMw);
        json.Member("load_mw", state.LoadMw);
        json.Member("available_mw", state.AvailableMw);
        json.Member("islands", state.IslandCount);
        json.Texts("binding", state.Branches.Where(branch => branch.IsBinding).Select(branch => branch.Id));
        json.Rows("steps", ResultTables.Steps(state));
        json.Rows("buses", ResultTables.Buses(state));
        json.Rows("branches", ResultTables.Branches(state));
    }

    private static void WriteFlow(FlowResult flow, Utf8JsonWriter json)
    {
        json.Texts("outages", flow.Outages);
        json.Member("converged", flow.Converged);
        json.Member("iterations", flow.Iterations);
        json.Member("start", flow.StartedFromFile ? "file" : "flat");
        json.Member("likely_bus", flow.Failure?.Bus);
        json.Member("likely_cause", flow.Failure?.Cause);
        json.Member("losses_mw", flow.Converged ? flow.LossesMw : null);
        json.Rows("buses", ResultTables.Buses(flow));
        json.Rows("branches", ResultTables.Branches(flow));
    }

    private static void WriteCheck(CheckResult check, Utf8JsonWriter json)
    {
        WriteProblems(check.Warnings, json);
        json.Objects("equipment", check.Equipment, kind =>
        {
            json.Member("kind", kind.Kind);
            json.Member("count", kind.Count);
            json.Member("in_service", kind.InService);
            json.Member("with_outage_data", kind.WithOutageData);
        });
        json.Member("installed_mw", check.InstalledMw);
        json.Member("peak_load_mw", check.Intact.LoadMw);
        json.Member("energy_mwh", check.EnergyMwh);
        json.Member("period_h", check.PeriodH);
        json.Member("weather_years", check.WeatherYears);
        json.Object("intact", () => WriteState(check.Intact, json));
    }

    private static void WriteProblems(IReadOnlyList<Problem> problems, Utf8JsonWriter json)
    {
        json.Member("valid", !problems.Any(problem => problem.IsError));
        json.Objects("problems", problems, problem =>
        {
            json.Member("severity", problem.IsError ? "error" : "warning");
            json.Member("file", problem.Location?.File);
            json.Member("row", problem.Location?.Row);
            json.Member("column", problem.Column);
            json.Member("value", problem.Value);
            json.Member("message", problem.Message);
            json.Member("remedy", problem.Remedy);
        });
    }
}
