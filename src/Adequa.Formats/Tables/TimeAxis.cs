using System.Globalization;
using System.Text.RegularExpressions;

namespace Adequa.Formats;

/// <summary>When the rows of a series are: their weather years, the first row's time and the length of a step, as far as the table tells.</summary>
internal sealed partial record TimeAxis(WeatherYear[] Years, DateTimeOffset? Start, double? StepH)
{
    public static readonly string[] Texts = ["timestamp", "weather_year"];
    public static readonly string[] Numbers = ["hour"];

    private static readonly string[] OtherNamesOfTime = ["time", "datetime", "date_time", "date", "time_utc", "utc", "timestamp_utc"];
    private static readonly string[] OtherSteps = ["day", "week", "month", "minute", "quarter_hour"];

    public static TimeAxis None { get; } = new([], null, null);

    /// <summary>Whether a column that the schema does not list says when each row is, and so is judged here.</summary>
    public static bool Concerns(Table table, TableColumn column) => TellsTime(table, column) || OtherSteps.Contains(column.Name);

    /// <summary>Checks that the rows follow one another evenly.</summary>
    public static TimeAxis Read(Table table)
    {
        // Rows that are not hours would otherwise be taken for hours, and the first for the start of a year.
        var hours = table.Column("hour");
        var told = table.OtherColumns.Where(column => TellsTime(table, column)).ToArray();
        var dates = Array.Find(told, column => Starts(Date(), table, column) || column.Name == "date");
        var stamps = table.Column("timestamp") ?? (hours is null ? told.MinBy(column => Starts(Clock(), table, column) ? 0 : table.RowCount > 0 && table.Cell(0, column).Contains(':') ? 1 : column == dates ? 3 : 2) : dates);
        if (stamps is null && hours is null && table.Context.StepH is null && table.OtherColumns.FirstOrDefault(column => OtherSteps.Contains(column.Name)) is { } step && !table.OtherColumns.Any(column => column.Name.Contains("hour")))
        {
            table.Problems.Error(new Site(table.HeaderLocation, step.Header), $"Each row is read as one hour, and this column suggests another step.", "Give timestamps, or set --step-min.");
        }

        string?[] labels = table.Column("weather_year") is { } named ? table.Labels(named) : new string?[table.RowCount];
        if (hours is not null && stamps is null && table.Context.StepH is null or 1)
        {
            CheckHourNumbers(table, hours, labels);
        }

        var times = stamps is null ? null : Timestamps.Read(table, stamps, dates == stamps ? null : dates);
        if (hours is not null && times?.All(time => time.TimeOfDay == TimeSpan.Zero) == true && times.Distinct().Count() < times.Length)
        {
            AddHours(times, table.Numbers(hours), table.Context.StepH ?? 1);
        }

        double? stepH = times is null || stamps is null ? table.Context.StepH : CheckSteps(table, stamps, times, labels);
        if (labels is [null, ..] && !table.Context.IsOnePeriod && times?.Length * stepH > Conventions.LongestYearH + 1e-6)
        {
            labels = [.. times?.Select(time => time.Year.ToString(CultureInfo.InvariantCulture)) ?? []];
        }

        return new TimeAxis([.. YearsOf(table, labels, times)], times is [var first, ..] ? first : null, stepH);
    }

    /// <summary>Beside numbered hours, other dates may be those that a typical year was pieced together from.</summary>
    private static bool TellsTime(Table table, TableColumn column) =>
        OtherNamesOfTime.Contains(column.Name) || (table.Column("hour") is null && (Starts(Date(), table, column) || Starts(Clock(), table, column)));

    private static bool Starts(Regex pattern, Table table, TableColumn column) => table.RowCount > 0 && pattern.IsMatch(table.Cell(0, column));

    /// <summary>Hours count from 0 or 1, within each day or on through the year. A day of 23 or 25 that are numbered in a row has a change of the clocks.</summary>
    private static void AddHours(DateTimeOffset[] days, double[] hours, double stepH)
    {
        var (first, runsOn, start) = (hours.Contains(0) ? 0 : 1, hours.Any(hour => hour > Conventions.HoursPerDay + 1), 0);
        while (start < days.Length)
        {
            int count = days.AsSpan(start).IndexOfAnyExcept(days[start]) is > 0 and int other ? other : days.Length - start;
            int shiftH = count is 23 or 25 && start > 0 && start + count < days.Length && hours[start + count - 1] - hours[start] == count - 1 ? Conventions.HoursPerDay - count : 0;
            for (int row = 0, part = 0; row < count; row++)
            {
                double hour = Math.Clamp(hours[start + row] - first, 0, Conventions.MostSteps);
                part = stepH < 1 && row > 0 && hours[start + row] == hours[start + row - 1] ? part + 1 : 0;
                days[start + row] = days[start + row].AddHours((runsOn ? hour % Conventions.HoursPerDay : hour + (row >= 2 ? shiftH : 0)) + (part * stepH));
            }

            start += count;
        }
    }

    private static IEnumerable<WeatherYear> YearsOf(Table table, string?[] labels, DateTimeOffset[]? times)
    {
        var seen = new HashSet<string>();
        for (int start = 0, end = 1; end <= labels.Length; end++)
        {
            if (labels[start] is { } label && (end == labels.Length || labels[end] != label))
            {
                if (!seen.Add(label))
                {
                    new TableRow(table, start).Refuse("weather_year", $"The rows of this weather year are not together.", "Sort the table by weather year, then by hour.");
                    yield break;
                }

                yield return new WeatherYear { Id = label, Steps = end - start, Start = times?[start] };
                start = Math.Min(end, labels.Length - 1);
            }
        }
    }

    private static void CheckHourNumbers(Table table, TableColumn column, string?[] labels)
    {
        int errorsBefore = table.Problems.ErrorCount;
        double[] hours = table.Numbers(column);
        for (int row = 1; row < hours.Length && table.Problems.ErrorCount == errorsBefore; row++)
        {
            // Hours may be counted within each day, week or year.
            double counted = hours[row - 1] + 1 - hours[row];
            bool restarts = hours[row] is 0 or 1 && counted % Conventions.HoursPerDay == 0;
            if (counted != 0 && !restarts && labels[row] == labels[row - 1])
            {
                table.Refuse(row, column, $"The series has a gap or a repeat: the hour before is {hours[row - 1]}.", "Give one row for each hour, in order.");
            }
        }
    }

    /// <summary>Returns the length of a step: the commonest gap among the first rows.</summary>
    private static double? CheckSteps(Table table, TableColumn column, DateTimeOffset[] times, string?[] labels)
    {
        var gaps = times.Zip(times.Skip(1), (earlier, later) => later - earlier).Take(200).Where(gap => gap > TimeSpan.Zero).CountBy(gap => gap).ToArray();
        var step = table.Context.StepH is { } given ? TimeSpan.FromSeconds(Math.Round(3600 * given)) : gaps.Length == 0 ? TimeSpan.FromHours(1) : gaps.MaxBy(gap => (gap.Value, -gap.Key)).Key;
        (DateTimeOffset Time, TimeSpan Shift) change = default;
        for (int row = 1; row < times.Length; row++)
        {
            var (earlier, shift) = (times[row - 1], times[row] - times[row - 1] - step);

            // Weather data often leaves out the leap day.
            if (shift == TimeSpan.Zero || labels[row] != labels[row - 1] || (shift == TimeSpan.FromDays(1) && earlier is { Month: 2, Day: 28 } && times[row] is { Month: 3, Day: 1 }))
            {
                continue;
            }

            if (!IsClockChange(times[row], shift) || (shift == change.Shift && times[row] - change.Time < TimeSpan.FromDays(300)))
            {
                table.Refuse(
                    row, column, $"The series has a gap or a repeat: this row is {(times[row] - earlier).TotalHours:G4} hours after the one before, where a step is {step.TotalHours:G4}.",
                    "Give one row for each step, in order.");
                return step.TotalHours;
            }

            if (change == default)
            {
                table.Problems.Warn(new Site(table.LocationOf(row), column.Label), $"The jump here is taken for a change of the clocks, so the rows still follow one another. Hours of the day are those of the first row's time.");
            }

            change = (times[row], shift);
        }

        return step.TotalHours;
    }

    // Clocks change by an hour, early on a Sunday in spring or autumn.
    private static bool IsClockChange(DateTimeOffset time, TimeSpan shift) =>
        shift.Duration() == TimeSpan.FromHours(1) && time is { DayOfWeek: DayOfWeek.Sunday, Hour: <= 4, Month: 3 or 4 or 9 or 10 or 11 };

    [GeneratedRegex(@"^[0-9]{1,4}[-./]([0-9]{1,2}|[A-Za-z]{3})[-./][0-9]{1,4}(\b|T)")]
    private static partial Regex Date();

    [GeneratedRegex("^[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex Clock();
}
