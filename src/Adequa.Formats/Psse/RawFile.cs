using System.Text.RegularExpressions;

namespace Adequa.Formats;

/// <summary>The sections of a PSS/E .raw file. An entry is one piece of equipment, on one or more lines.</summary>
internal sealed partial class RawFile
{
    private static readonly string[] Middle = ["area", "two-terminal DC", "VSC DC"];
    private static readonly string[] Late = ["impedance correction", "multi-terminal DC", "multi-section line", "zone", "inter-area transfer", "owner", "FACTS"];

    private readonly string[] _lines;
    private readonly Dictionary<string, List<RawRecord[]>> _sections = [];
    private int _next;

    public RawFile(string text)
    {
        _lines = text.TrimEnd('\u001a', ' ', '\r', '\n').ReplaceLineEndings("\n").Split('\n');
        var header = Take("header");
        (IsChangeCase, BaseMva, HasRevision) = (header.Whole(0, 0, 0, 1) == 1, header.Number(1, 100), header.Text(2).Length > 0);
        Revision = header.Whole(2, 30);
        if (Revision is not (30 or (>= 32 and <= 35)) || BaseMva <= 0)
        {
            throw header.Fault(BaseMva <= 0 ? "The MVA base is not positive" : $"Revision {Revision} cannot be read", "Save the case as revision 30 or 32 to 35, with its base.");
        }

        // Two lines of free text follow.
        _next += 2;
        SkipSystemWideData();
        string[] order = Revision == 30
            ? ["bus", "load", "generator", "branch", "transformer", .. Middle, "switched shunt", .. Late]
            : ["bus", "load", "fixed shunt", "generator", "branch", .. Revision >= 34 ? ["switching device"] : Array.Empty<string>(), "transformer", .. Middle, .. Late, "switched shunt"];
        if (order.All(ReadSection))
        {
            ReadTail();
        }
    }

    public int Revision { get; }

    public bool HasRevision { get; }

    public bool IsChangeCase { get; }

    public double BaseMva { get; }

    /// <summary>For each kind of data after the last section that is read, its first line.</summary>
    public Dictionary<string, int> Tail { get; } = [];

    public IReadOnlyList<RawRecord[]> Entries(string section) => _sections.GetValueOrDefault(section) ?? [];

    public IEnumerable<RawRecord> Records(string section) => Entries(section).Select(entry => entry[0]);

    [GeneratedRegex(@"^\s*END OF (BUS|LOAD|FIXED SHUNT|GENERATOR|BRANCH|TRANSFORMER|SWITCHED SHUNT) DATA", RegexOptions.IgnoreCase)]
    private static partial Regex NamedEnd();

    private bool HasMore()
    {
        while (_next < _lines.Length && _lines[_next].AsSpan().TrimStart() is [] or ['@', '!', ..])
        {
            _next++;
        }

        return _next < _lines.Length;
    }

    private RawRecord Take(string section) => HasMore()
        ? new RawRecord(_lines[_next], ++_next, section)
        : throw new SyntaxException(_lines.Length, $"The file ends in the {section} data.", "It is cut off: copy it again.");

    private void SkipSystemWideData()
    {
        int start = _next;
        if (Revision >= 34 && Take("system-wide") is var record && (record.EndsSection || !record.IsNumber(0)))
        {
            while (!record.EndsSection)
            {
                record = Take("system-wide");
            }

            return;
        }

        _next = start;
    }

    /// <summary>False if a Q ends the file here.</summary>
    private bool ReadSection(string section)
    {
        var entries = _sections[section] = [];
        RawRecord first;
        while ((first = Take(section)) is { EndsSection: false, EndsFile: false })
        {
            var entry = new List<RawRecord> { first };
            while (Continues(section, entry))
            {
                entry.Add(Take(section) is { EndsSection: false, EndsFile: false } more ? more : throw first.Fault("The record lacks some of its lines", "Restore them."));
            }

            entries.Add([.. entry]);
        }

        // A missing or extra end would otherwise have records read as another kind.
        return NamedEnd().Match(first.Comment) is { Success: true } end && !end.Groups[1].Value.Equals(section, StringComparison.OrdinalIgnoreCase)
            ? throw first.Fault($"This ends the {end.Groups[1].Value.ToLowerInvariant()} data too early or too late", "Give each section one closing 0, and check the revision in the header.")
            : first.EndsSection;
    }

    private bool Continues(string section, List<RawRecord> entry) => section switch
    {
        "transformer" => entry.Count < (entry[0].Whole(2, 0) == 0 ? 4 : 5),
        "two-terminal DC" or "VSC DC" => entry.Count < 3,
        "multi-terminal DC" => entry.Count <= Enumerable.Range(1, 3).Sum(field => entry[0].Whole(field, null, 0, 1000)),
        "impedance correction" => Revision >= 34 && entry[^1].Count >= 18 && Enumerable.Range(entry[^1].Count - 3, 3).Any(field => entry[^1].Number(field, 0) != 0),
        _ => false,
    };

    private void ReadTail()
    {
        string[] kinds = ["GNE device", "induction machine", "substation"];
        for (int kind = 0; HasMore() && Take(kinds[kind]) is { EndsFile: false } record;)
        {
            if (record.EndsSection)
            {
                kind = Math.Min(kind + 1, kinds.Length - 1);
            }
            else
            {
                Tail.TryAdd(kinds[kind], HasMore() ? record.Line : throw record.Fault("The file ends", "It is cut off: copy it again."));
            }
        }
    }
}
