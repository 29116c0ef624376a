namespace Adequa;

/// <summary>What a scenario costs over the economic life, in present values. Payments fall at the end of each year (Ma 2011, section 4.2.4).</summary>
internal sealed record Appraisal(double Investment, double Upkeep, Uncertain? Risk, double? AddedMw)
{
    private const string Money = "currency";

    public Uncertain? Total => Risk + Investment + Upkeep;

    /// <summary>The present value of 1 a year.</summary>
    public static double Annuity(double rate, int years) => rate == 0 ? years : (1 - Math.Pow(1 + rate, -years)) / rate;

    /// <param name="scenario">Its own costs.</param>
    /// <param name="earlier">The stage that it follows.</param>
    /// <param name="plan">The years and the rate.</param>
    /// <param name="yearlyRisk">The interruption cost in each year of the plan, if there is one.</param>
    public static Appraisal Of(Scenario scenario, Appraisal? earlier, PlanSettings plan, IReadOnlyList<Uncertain?> yearlyRisk) => new(
        (earlier?.Investment ?? 0) + scenario.Investment + (scenario.Instalment * Annuity(plan.DiscountRate, scenario.Instalments)),
        (earlier?.Upkeep ?? 0) + (scenario.UpkeepPerYr * Annuity(plan.DiscountRate, plan.LifeYears)),
        PresentValue(plan, yearlyRisk),
        scenario.AddedMw + (earlier?.AddedMw ?? 0));

    /// <summary>Of an amount that is known in each year of the plan.</summary>
    public static Uncertain? PresentValue(PlanSettings plan, IReadOnlyList<Uncertain?> yearly)
    {
        int[] years = plan.RiskBasis == RiskBasis.FirstYear ? [1] : [.. plan.Years];
        var weights = new double[years.Length];
        for (int year = 1; year <= plan.LifeYears; year++)
        {
            int before = Array.FindLastIndex(years, studied => studied <= year);
            int after = Math.Min(before + 1, years.Length - 1);
            double onward = after == before ? 0 : (double)(year - years[before]) / (years[after] - years[before]);
            weights[before] += (1 - onward) * Math.Pow(1 + plan.DiscountRate, -year);
            weights[after] += onward * Math.Pow(1 + plan.DiscountRate, -year);
        }

        return yearly.Any(amount => amount is null) ? null : Uncertain.Sum(weights.Zip(yearly, (weight, amount) => weight * amount.GetValueOrDefault()));
    }

    public IEnumerable<(string Key, Estimate? Estimate)> PresentValues(Uncertain? leastTotal) =>
    [
        ("investment", new Estimate(Investment, Money)), ("upkeep", new Estimate(Upkeep, Money)), ("risk", Risk?.ToEstimate(Money)), ("total_cost", Total?.ToEstimate(Money)),
        ("cost_above_least", (Total - leastTotal)?.ToEstimate(Money)),
    ];

    /// <summary>IBSR is the risk avoided over the further cost; IBCC is the same ratio, or that risk for each MW added.</summary>
    public IEnumerable<(string Key, Estimate? Estimate)> BenefitOver(Appraisal before)
    {
        var (avoided, cost, addedMw) = (before.Risk - Risk, Investment + Upkeep - before.Investment - before.Upkeep, AddedMw - (before.AddedMw ?? 0));
        return
        [
            ("risk_avoided", avoided?.ToEstimate(Money)), ("net_benefit", (avoided - cost)?.ToEstimate(Money)),
            ("ibsr", cost == 0 ? null : (avoided / cost)?.ToEstimate("1")), ("ibcc_per_mw", addedMw is null or 0 ? null : (avoided / addedMw.Value)?.ToEstimate(Money + "/MW")),
        ];
    }
}
