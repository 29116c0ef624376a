namespace Adequa;

/// <summary>Finds settings that make no sense for any system.</summary>
internal static class SettingsValidator
{
    private const long MostYears = 1_000_000_000_000;

    public static void Validate(StudySettings settings, ProblemList problems, InputLocation? origin = null)
    {
        Require("load-scale", settings.LoadScale, settings.LoadScale is > 0 and <= 1e6, "Give a positive factor, such as 1.1.");
        Require("capacity-scale", settings.CapacityScale, settings.CapacityScale is > 0 and <= 1e6, "Give a positive factor, such as 1.1.");
        Require("cost-per-mwh", settings.CostPerMwh, settings.CostPerMwh is null or (> 0 and <= 1e9), "Give a positive price.");
        Require("min-years", settings.MinYears, settings.MinYears is null or (> 0 and <= MostYears) && !(settings.MinYears > settings.MaxYears), "Give a whole number from 1 to max-years.");
        var plan = settings.Plan;
        Require("plan-years", null, plan.Years is { Count: > 0 } years && years[0] == 1 && years[^1] <= 200 && years.Zip(years.Skip(1)).All(pair => pair.First < pair.Second), "Give a number of years up to 200, or rising years from 1, as in 1,10,20.");
        Require("load-growth", plan.LoadGrowth, plan.LoadGrowth is > -0.5 and <= 0.5, "Give the growth in one year, such as 2.5% or 0.025.");
        Require("capacity-growth", plan.CapacityGrowth, plan.CapacityGrowth is > -0.5 and <= 0.5, "Give the growth in one year, such as 2.5% or 0.025.");
        Require("discount-rate", plan.DiscountRate, plan.DiscountRate is > -0.5 and < 1, "Give a rate for one year, such as 5% or 0.05.");
        Require("life-years", plan.LifeYears, plan.LifeYears is > 0 and <= 200, "Give a whole number from 1 to 200.");
        Require("unacceptable-linwri", plan.UnacceptableLinwri, plan.UnacceptableLinwri is null or < 0, "Give a negative level, such as -0.4.");
        if (plan.Weights.Values.Any(weight => !(weight >= 0)) || !(Math.Abs(plan.Weights.Values.Sum() - 1) <= 1e-3))
        {
            problems.Error(
                new Site(origin), $"The linwri weights of {string.Join(" and ", plan.Weights.Keys)} sum to {plan.Weights.Values.Sum():G6}; they must sum to one, with none negative.", "Write them as eens=0.8,lole=0.2.");
        }

        Require("switching-h", settings.SwitchingH, settings.SwitchingH is null or (>= 0 and <= 1e4), "Give zero or more hours.");
        Require("reclosing-min", settings.ReclosingMin, settings.ReclosingMin is null or (>= 0.001 and <= 1e4), "Give 0.001 minutes or more.");
        Require("momentary-limit-min", settings.MomentaryLimitMin, settings.MomentaryLimitMin is null or (>= 0 and <= 1e4), "Give zero or more minutes.");
        Require("flow-check", settings.FlowCheck, settings.FlowCheck is null or (>= NetworkModel.None and <= NetworkModel.Ac), "Use none, transport, dc or ac.");
        Require("hosting-limit-mwh", plan.Wind.HostingLimitMwh, plan.Wind.HostingLimitMwh is null or >= 0, "Give zero or more.");
        Require("shifted-weight", plan.ShiftedWeight, plan.ShiftedWeight is >= 0 and <= 1e6, "Give zero or more.");
        RequireDefined("customer-count", settings.CustomerCount);
        RequireDefined("overvoltage", settings.Overvoltage);
        foreach (var (name, amount) in new[]
        {
            ("reserve-mw", settings.ReserveMw), ("added-load-mw", settings.AddedLoadMw), ("firm-mw", settings.FirmMw),
            ("event-limit-h", settings.EventLimitH), ("event-limit-mw", settings.EventLimitMw), ("event-limit-mwh", settings.EventLimitMwh),
        })
        {
            Require(name, amount, amount is null or (>= 0 and <= 1e9), "Give zero or more.");
        }

        Require("reserve", settings.ReservePu, settings.ReservePu is >= 0 and <= 1, "Give a share of the load, such as 3%.");
        Require("tail", settings.TailLevel, settings.TailLevel is null or (>= 0.5 and < 1), "Give a share from 0.5 to below 1, such as 95%.");
        Standards.Parse(settings.Standard, problems, origin);
        RequireDefined("time", settings.Time);
        RequireDefined("storage", settings.Storage);
        RequireDefined("recharge", settings.Recharge);
        RequireDefined<RiskBasis>("risk-basis", plan.RiskBasis);
        Require("load-uncertainty", settings.LoadUncertainty, settings.LoadUncertainty is >= 0 and <= 0.3, "Give a share from 0 to 0.3, such as 5% or 0.05.");
        Require("precision", settings.Precision, settings.Precision is null or (> 0 and < 1), "Give a share above 0 and below 1, such as 1% or 0.01.");
        Require("years", settings.Years, settings.Years is null or (> 0 and <= MostYears), "Give a whole number from 1 to 1e12.");
        Require("max-years", settings.MaxYears, settings.MaxYears is null or (> 0 and <= MostYears), "Give a whole number from 1 to 1e12.");
        Require("threads", settings.Threads, settings.Threads is null or (> 0 and <= 1024), "Give a whole number from 1 to 1024.");
        Require("relaxed-v-min-pu", settings.RelaxedVMinPu, settings.RelaxedVMinPu is null or (>= 0.1 and < 1), "Give a voltage from 0.1 to below 1.");
        Require("state-filter", null, settings.StateFilter is null or { LeastCapacityToLoad: >= 1, MostUnitsOut: >= 0 }, "Give a factor of 1 or more and a count, as in 1.1,5.");
        Require("load-step-mw", settings.LoadStepMw, settings.LoadStepMw is null or > 0, "Give a positive size.");
        Require("load-steps", settings.LoadSteps, settings.LoadSteps is null or > 0, "Give 1 or more.");
        Require("loss-allowance-mw", settings.LossAllowanceMw, settings.LossAllowanceMw is >= 0 and <= 1e9, "Give zero or more.");
        Require("curtailment-pass", settings.CurtailmentPass, settings.CurtailmentPass is null or (>= 1 and <= 3), "Give 1, 2 or 3.");
        Require("support-voltage-pu", settings.SupportVoltagePu, settings.SupportVoltagePu is null or (>= 0.5 and <= 1.1), "Give a voltage from 0.5 to 1.1.");
        var states = settings.Enumeration;
        foreach (var (name, depth) in new[] { ("depth", states.Depth), ("unit-depth", states.UnitDepth), ("branch-depth", states.BranchDepth), ("mixed-depth", states.MixedDepth), ("early-termination", states.EarlyTermination) })
        {
            Require(name, depth, depth is null or (>= 0 and <= 1000), "Give a whole number from 0 to 1000.");
        }

        Require("probability-cutoff", states.ProbabilityCutoff, states.ProbabilityCutoff is null or (> 0 and < 1), "Give a probability, such as 1e-9.");
        Require("frequency-cutoff-per-yr", states.FrequencyCutoffPerYr, states.FrequencyCutoffPerYr is null or > 0, "Give a positive frequency, such as 1e-9.");
        Require("max-states", states.MaxStates, states.MaxStates is null or (> 0 and <= 100_000_000), "Give a whole number from 1 to 1e8.");
        string[] known = [.. Strategies.Named.Keys, .. Strategies.Actions.Keys, .. Strategies.Modifiers];
        foreach (string action in Strategies.Listed(settings.Strategies ?? "").Append(settings.Strategy ?? "").SelectMany(Strategies.Expand).Except(known))
        {
            problems.Error(new Site(origin, Value: action), $"There is no such strategy or action.", Spelling.Suggest(action, known, $"Use one of {string.Join(", ", known)}."));
        }

        RequireDefined("load-step-value", settings.LoadStepValue);
        Require("max-rounds", settings.MaxRounds, settings.MaxRounds is null or (>= 0 and <= 1000), "Give a whole number from 0 to 1000.");
        RequireDefined("estimator", settings.Estimator);
        RequireDefined("select", settings.Select);
        RequireDefined("perfect", settings.Perfect);
        RequireDefined("branch-limit", settings.BranchLimit);
        RequireDefined("shed-price", settings.ShedPrice);
        RequireDefined("reactive-split", settings.ReactiveSplit);
        RequireDefined("method", settings.Method);
        RequireDefined("network", settings.Network);
        RequireDefined("load-order", settings.LoadOrder);
        RequireDefined("shed", settings.Shed);
        RequireDefined<LoadModel>("load", settings.Load);
        RequireDefined("islands", settings.Islands);
        RequireDefined<RatingSet>("ratings", settings.Ratings);
        if (settings is { Precision: not null, Years: not null })
        {
            problems.Error(new Site(origin), $"Both precision and years are set, and a run stops on one of them.", "Keep one. To limit a run to a precision, use max-years.");
        }

        void RequireDefined<T>(string name, T? value)
            where T : struct, Enum => Require(name, value, value is null || Enum.IsDefined(value.Value), "Use a named value.");

        void Require(string name, object? value, bool holds, string remedy)
        {
            if (!holds)
            {
                problems.Error(new Site(origin, Value: value), $"The setting {name} is out of range.", remedy);
            }
        }
    }
}
