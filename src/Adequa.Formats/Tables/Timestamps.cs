using System.Globalization;

namespace Adequa.Formats;

/// <summary>Whether the day or the month comes first in a date such as 03/04/2027.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>Reads a column of dates and times in the usual spellings. One with no offset from UTC is taken as it stands.</summary>
internal static class Timestamps
{
    // Excel's day zero. Its serial numbers between these are the years 1927 to 2173.
    private const double LeastSerial = 10_000;
    private const double MostSerial = 100_000;

    private static readonly DateTimeOffset SerialZero = new(1899, 12, 30, 0, 0, 0, TimeSpan.Zero);
    private static readonly string[] Clocks = [" H:mmK", "'T'H:mmK", " H:mm:ss.FFFFFFFK", "'T'H:mm:ss.FFFFFFFK", "", " h:mm tt", " h:mm:ss tt", " H.mm", " H.mm.ss", ", H:mm", " H:mm 'UTC'", " H:mm:ss 'UTC'"];
    private static readonly string[] Plain = ["yyyy-M-d", "yyyy'/'M'/'d", "yyyy.M.d", "yyyyMMdd", "d.M.yyyy", "d.M.yy", "d-MMM-yyyy", "d-MMM-yy", "d MMM yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy", "ddMMMyyyy"];
    private static readonly string[] DayFirst = Spellings("d'/'M'/'yyyy", "d-M-yyyy", "d'/'M'/'yy");
    private static readonly string[] MonthFirst = Spellings("M'/'d'/'yyyy", "M-d-yyyy", "M'/'d'/'yy");
    private static readonly string[] Unambiguous = [.. Spellings(Plain), "yyyyMMdd'T'HHmmK", "yyyyMMdd'T'HHmmssK", "yyyyMMddHHmm", "yyyyMMddHH"];

    /// <summary>Null after an error.</summary>
    /// <param name="table">The table.</param>
    /// <param name="column">The dates and times.</param>
    /// <param name="dates">The dates, if that column holds times of day alone.</param>
    /// <param name="areSteps">True if the rows follow one another evenly, which can tell the day from the month.</param>
    public static DateTimeOffset[]? Read(Table table, TableColumn column, TableColumn? dates = null, bool areSteps = true)
    {
        dates = table.RowCount > 0 && table.Cell(0, column).Length <= 11 && table.Cell(0, column).Contains(':') ? dates : null;
        var readings = new[] { DateOrder.DayFirst, DateOrder.MonthFirst }.Where(order => table.Context.DateOrder is null || order == table.Context.DateOrder).GetEnumerator();
        var found = new List<(DateTimeOffset[] Times, int Count)>();
        for (bool isAmbiguous = true; isAmbiguous && readings.MoveNext();)
        {
            found.Add(ReadAs(table, column, dates, readings.Current, out isAmbiguous));
        }

        var whole = found.Where(reading => reading.Count == table.RowCount).Select(reading => reading.Times).ToArray();
        whole = whole is [var one, var other] && (one.SequenceEqual(other) || (areSteps && Span(one) != Span(other))) ? [Span(one) <= Span(other) ? one : other] : whole;
        if (whole.Length == 0)
        {
            table.Refuse(found.Max(reading => reading.Count), column, $"This is not a date and time in a known form, or not in that of the rows above.", "Write it as 2030-01-31 17:00.");
        }
        else if (whole.Length == 2)
        {
            table.Refuse(0, column, $"The day and the month may be either way round, and no other date in the column decides.", "Set --date-order to day-first or month-first, or write dates as 2030-01-31.");
        }

        return whole is [var times] ? times : null;

        static TimeSpan Span(DateTimeOffset[] times) => times.Max() - times.Min();
    }

    private static string[] Spellings(params string[] days) => [.. days.SelectMany(_ => Clocks, (day, clock) => day + clock)];

    /// <summary>Returns as many rows as it could read.</summary>
    private static (DateTimeOffset[] Times, int Count) ReadAs(Table table, TableColumn column, TableColumn? dates, DateOrder order, out bool isAmbiguous)
    {
        var times = new DateTimeOffset[table.RowCount];
        string[] formats = [.. Unambiguous, .. order == DateOrder.DayFirst ? DayFirst : MonthFirst];
        isAmbiguous = false;
        for (int row = 0, latest = 0; row < times.Length; row++)
        {
            var text = dates is null ? table.Cell(row, column) : $"{table.Cell(row, dates)} {table.Cell(row, column)}";

            // The end of a day is the start of the next.
            bool endsDay = text.IndexOf("24:00") is > 0 and int at && text[at - 1] is ' ' or 'T';
            text = endsDay ? text.ToString().Replace("24:00", "00:00") : text;
            if (!IsIso(text, out times[row]) && !Parses(text, formats[latest], out times[row]) && !IsSerial(text, out times[row]))
            {
                latest = 0;
                while (latest < formats.Length && !Parses(text, formats[latest], out times[row]))
                {
                    latest++;
                }

                if (latest == formats.Length)
                {
                    isAmbiguous = true;
                    return (times, row);
                }

                isAmbiguous |= latest >= Unambiguous.Length;
            }

            times[row] = endsDay ? times[row].AddDays(1) : times[row];
        }

        return (times, times.Length);
    }

    private static bool Parses(ReadOnlySpan<char> text, string format, out DateTimeOffset time) =>
        DateTimeOffset.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowInnerWhite, out time);

    // The commonest spelling, many times faster than by a format.
    private static bool IsIso(ReadOnlySpan<char> text, out DateTimeOffset time)
    {
        time = default;
        if (text is not ([_, _, _, _, '-', _, _, '-', _, _, ' ' or 'T', _, _, ':', _, _] or [_, _, _, _, '-', _, _, '-', _, _, ' ' or 'T', _, _, ':', _, _, ':', '0', '0']))
        {
            return false;
        }

        static int Part(ReadOnlySpan<char> digits) => int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1;
        var (year, month, day, hour, minute) = (Part(text[..4]), Part(text[5..7]), Part(text[8..10]), Part(text[11..13]), Part(text[14..16]));
        bool isValid = year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && hour is >= 0 and < 24 && minute is >= 0 and < 60;
        time = isValid ? new DateTimeOffset(year, month, day, hour, minute, 0, TimeSpan.Zero) : default;
        return isValid;
    }

    private static bool IsSerial(ReadOnlySpan<char> text, out DateTimeOffset time)
    {
        bool isSerial = double.TryParse(text.ToString().Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double days) && days is > LeastSerial and < MostSerial;
        time = isSerial ? SerialZero.AddMinutes(Math.Round(days * 24 * 60)) : default;
        return isSerial;
    }
}
