using System.Globalization;

namespace Adequa.Formats;

/// <summary>Checks that the rows of a series are consecutive hours, and splits them into weather years.</summary>
internal static class TimeAxis
{
    public static readonly string[] Texts = ["timestamp", "weather_year"];
    public static readonly string[] Numbers = ["hour"];

    private static readonly string[] Formats =
        ["yyyy-M-d'T'H:mmK", "yyyy-M-d'T'H:mm:ss.FFFFFFFK", "yyyy-M-d H:mmK", "yyyy-M-d H:mm:ss.FFFFFFFK", "yyyy-M-d"];

    private static readonly string[] OtherNamesOfTime = ["time", "datetime", "date_time", "date", "time_utc", "utc", "timestamp_utc"];
    private static readonly string[] OtherSteps = ["day", "week", "month", "minute", "quarter_hour"];

    /// <summary>Whether a column that the schema does not list says when each row is, and so is judged here.</summary>
    public static bool Concerns(TableColumn column) => OtherNamesOfTime.Contains(column.Name) || OtherSteps.Contains(column.Name);

    public static (WeatherYear[] Years, DateTimeOffset? Start) Read(Table table)
    {
        var stamps = table.Column("timestamp");
        if (stamps is null && table.Column("hour") is null)
        {
            // Rows that are not hours would otherwise be taken for hours.
            stamps = table.OtherColumns.Where(column => OtherNamesOfTime.Contains(column.Name)).MinBy(column => column.Name == "date");
            if (stamps is null && table.OtherColumns.FirstOrDefault(column => OtherSteps.Contains(column.Name)) is { } step && !table.OtherColumns.Any(column => column.Name.Contains("hour")))
            {
                table.Problems.Error(new Site(table.HeaderLocation, step.Header), $"Each row is read as one hour, and this column suggests another step.", "Give a row for each hour, with an hour column.");
            }
        }

        string?[] labels = table.Column("weather_year") is null ? new string?[table.RowCount] : [.. table.Rows.Select(row => row.RequiredText("weather_year"))];
        if (table.Column("hour") is { } hours)
        {
            CheckHourNumbers(table, hours, labels);
        }

        var times = stamps is null ? null : ReadTimes(table, stamps, labels);
        if (labels is [null, ..] && times?.Length > Conventions.LongestYearH)
        {
            labels = [.. times.Select(time => time.Year.ToString(CultureInfo.InvariantCulture))];
        }

        var years = new List<WeatherYear>();
        for (int start = 0, end = 1; end <= labels.Length; end++)
        {
            if (labels[start] is { } label && (end == labels.Length || labels[end] != label))
            {
                if (years.Exists(year => year.Id == label))
                {
                    new TableRow(table, start).Refuse("weather_year", $"The rows of this weather year are not together.", "Sort the table by weather year, then by hour.");
                    break;
                }

                years.Add(new WeatherYear { Id = label, Hours = end - start });
                start = Math.Min(end, labels.Length - 1);
            }
        }

        return ([.. years], times is [var first, ..] ? first : null);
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

    private static DateTimeOffset[]? ReadTimes(Table table, TableColumn column, string?[] labels)
    {
        var times = new DateTimeOffset[table.RowCount];
        for (int row = 0; row < times.Length; row++)
        {
            if (!DateTimeOffset.TryParseExact(table.Cell(row, column), Formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out times[row]))
            {
                table.Refuse(row, column, $"This is not a date and time in a known form.", "Write it as 2030-01-31 17:00, or number the rows in an hour column.");
                return null;
            }

            if (row > 0 && labels[row] == labels[row - 1] && !Follows(times[row - 1], times[row]))
            {
                table.Refuse(
                    row, column, $"The series has a gap or a repeat: this row is {(times[row] - times[row - 1]).TotalHours:G4} hours after the one before.",
                    "Give one row for each hour, in order. Where clocks change, add the offset from UTC or use UTC.");
                return null;
            }
        }

        return times;
    }

    // Weather data often leaves out the leap day.
    private static bool Follows(DateTimeOffset earlier, DateTimeOffset later) =>
        (later - earlier).TotalHours is var stepH && (stepH == 1 || (stepH == 25 && earlier is { Month: 2, Day: 28 } && later is { Month: 3, Day: 1 }));
}
