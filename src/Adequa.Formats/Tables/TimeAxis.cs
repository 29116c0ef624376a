using System.Globalization;

namespace Adequa.Formats;

/// <summary>Checks that the rows of a series are consecutive hours, and splits them into weather years.</summary>
internal static class TimeAxis
{
    public static readonly string[] Texts = ["timestamp", "weather_year"];
    public static readonly string[] Numbers = ["hour"];

    private static readonly string[] Formats =
        ["yyyy-M-d'T'H:mmK", "yyyy-M-d'T'H:mm:ss.FFFFFFFK", "yyyy-M-d H:mmK", "yyyy-M-d H:mm:ss.FFFFFFFK", "yyyy-M-d"];

    public static WeatherYear[] Read(Table table)
    {
        string?[] labels = table.Column("weather_year") is null ? new string?[table.RowCount] : [.. table.Rows.Select(row => row.RequiredText("weather_year"))];
        if (table.Column("hour") is { } hours)
        {
            CheckHourNumbers(table, hours, labels);
        }

        if (table.Column("timestamp") is { } stamps && ReadTimes(table, stamps, labels) is { } times
            && labels is [null, ..] && times.Length > Conventions.LongestYearH)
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

        return [.. years];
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
                table.Refuse(row, column, $"This is not a date and time in a known form.", "Write it as 2030-01-31 17:00.");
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
