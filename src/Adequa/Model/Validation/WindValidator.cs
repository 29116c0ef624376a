namespace Adequa;

/// <summary>Checks that a farm has a turbine and a wind that fit together.</summary>
internal static class WindValidator
{
    private const int MostTurbines = 100_000;

    // Above any hourly mean ever measured: such a value is a code for a gap, or in another unit.
    private const double HighestSpeedMS = 90;

    public static void Validate(WindFarm farm, ProblemList problems)
    {
        var check = new FieldCheck(problems, farm.Origin, farm.Label);
        check.Require("turbines", farm.Turbines, farm.Turbines is > 0 and <= MostTurbines, "is out of range", $"Give a whole number from 1 to {MostTurbines}.");
        check.Positive("turbine_mw", farm.TurbineMw, "Give one turbine's rated power.");
        DeviceValidator.CheckEfficiency(check, "array_efficiency", farm.ArrayEfficiency);
        check.Require("states", farm.States, farm.States is null or (>= 2 and <= 10_000), "is out of range", "Give 2 to 10000, or leave it empty for no reduction.");
        if (farm.Wind.OutputsPu.Count == 0)
        {
            CheckCurve(farm, check, problems);
        }

        CheckWind(farm, check, problems);
    }

    private static void CheckCurve(WindFarm farm, FieldCheck check, ProblemList problems)
    {
        var curve = farm.Curve ?? new PowerCurve();
        if (curve.Points.Count == 0)
        {
            foreach (var (column, speed) in new[] { ("cut_in_m_s", curve.CutInMS), ("rated_m_s", curve.RatedMS), ("cut_out_m_s", curve.CutOutMS) })
            {
                _ = check.Require(column, null, speed is not null, "is missing", "Give the cut-in, rated and cut-out speeds, or a power_curve_file.") && check.NotNegative(column, speed);
            }

            check.Require("cut_in_m_s", curve.CutInMS, !(curve.CutInMS >= curve.RatedMS), "is not below its rated speed", "Give cut-in, rated and cut-out speeds in rising order.");
            check.Ordered("rated_m_s", curve.RatedMS, "cut_out_m_s", curve.CutOutMS);
            return;
        }

        check.Require("power_curve_file", null, curve is { CutInMS: null, RatedMS: null }, "comes with a cut-in or rated speed too", "Keep the table or the speeds.");
        check.Require("power_curve_file", null, curve.Points.Count > 1, "has a single point", "Give two or more.");
        check.Require(
            "cut_out_m_s", curve.CutOutMS, curve.CutOutMS is not { } cutOut || (cutOut >= curve.Points[^1].SpeedMS && cutOut <= HighestSpeedMS),
            "is not beyond its power curve's last point", "Leave it empty to stop at that point.");
        if (curve.Points.Max(point => point.PowerMw) is var highestMw && highestMw < 0.9 * farm.TurbineMw)
        {
            problems.Warn(new Site(farm.Origin, "turbine_mw", farm.TurbineMw), $"The power curve of {farm.Label} reaches only {highestMw} MW.", "Check its units, and that it is this turbine's.");
        }

        foreach (var (index, point) in curve.Points.Index())
        {
            var row = new FieldCheck(problems, point.Origin ?? farm.Origin, $"the power curve of {farm.Label}");
            _ = row.NotNegative("wind_speed_m_s", point.SpeedMS)
                && row.Require("wind_speed_m_s", point.SpeedMS, index == 0 || !(point.SpeedMS <= curve.Points[index - 1].SpeedMS), "does not rise", "Sort the rows by speed.");
            _ = row.NotNegative("power_mw", point.PowerMw)
                && row.Require("power_mw", point.PowerMw, !(point.PowerMw > farm.TurbineMw * (1 + 1e-9)), "is above its turbine_mw", "Check the units, or raise turbine_mw.");
        }
    }

    private static void CheckWind(WindFarm farm, FieldCheck check, ProblemList problems)
    {
        var wind = farm.Wind;
        var file = new Site(wind.Origin ?? farm.Origin);
        int count = wind.SpeedsMS.Count + wind.OutputsPu.Count;
        check.Require("wind_model", wind.Model, Enum.IsDefined(wind.Model), "is unknown", "Use a named value.");
        check.Require("wind_file", null, wind.SpeedsMS.Count == 0 || wind.OutputsPu.Count == 0, "has both speeds and outputs", "Keep one.");
        check.Require("markov_states", wind.MarkovStates, wind.MarkovStates is >= 3 and <= 200, "is out of range", "Give 3 to 200.");
        check.Require("markov_step_m_s", wind.MarkovStepMS, wind.MarkovStepMS is null || (wind.MarkovStepMS >= 0.25 && wind.OutputsPu.Count == 0), "is below 0.25, or has no speeds", "Give a step such as 1, and wind speeds.");
        CheckValues(wind.SpeedsMS, HighestSpeedMS, file with { Column = "wind_speed_m_s" }, farm, problems);
        CheckValues(wind.OutputsPu, 1, file with { Column = "output_pu" }, farm, problems);
        if (wind.Weibull is { } law)
        {
            check.Require("weibull_scale_m_s", law.ScaleMS, law.ScaleMS is > 0 and <= HighestSpeedMS, "is out of range", "Give a positive speed in m/s.");
            check.Require("weibull_shape", law.Shape, law.Shape is >= 0.2 and <= 50, "is out of range", "Give 0.2 to 50; most sites have about 2.");
            check.Require("calm_probability", law.CalmProbability, law.CalmProbability is >= 0 and < 1, "is not a share below 1", "Give a fraction.");
            check.Require("wind_model", null, wind.Model == WindModel.Weibull && wind.OutputsPu.Count == 0, "does not use its Weibull parameters", "Remove them, or use weibull.");
        }
        else if (check.Require("wind_file", null, count > 0, "is missing or has no rows", "Give a table of wind, or weibull_scale_m_s and weibull_shape."))
        {
            check.Require(
                "wind_model", null, wind.Model != WindModel.Weibull || WeibullFit.IsPossible(wind.SpeedsMS), "asks for a Weibull fit without a varying series of speeds",
                "Give such a series, or the law's scale and shape.");
        }

        if (wind.Probabilities.Count > 0)
        {
            check.Require("wind_model", null, wind.Model == WindModel.Distribution && wind.Probabilities.Count == count, "needs a series, not probabilities", "Use distribution, with one probability for each row.");
            CheckValues(wind.Probabilities, 1, file with { Column = "probability" }, farm, problems);
            ChainValidator.CheckSum(wind.Probabilities.Sum(), file with { Column = "probability" }, $"the wind of {farm.Label}", problems);
        }
    }

    private static void CheckValues(IReadOnlyList<double> values, double highest, Site column, WindFarm farm, ProblemList problems)
    {
        foreach (var (index, value) in values.Index().Where(entry => !(entry.Item >= 0 && entry.Item <= highest)).Take(5))
        {
            var site = column with { Value = value, Location = farm.Wind.OriginOfValue?.Invoke(index) ?? column.Location };
            problems.Error(
                site, $"Value {index + 1} of the wind of {farm.Label} is {(value < 0 ? "negative" : FormattableString.Invariant($"not between 0 and {highest}"))}.",
                "Check its unit. If it marks a gap in the series, fill the gap.");
        }
    }
}
