namespace Adequa.Formats;

/// <summary>The tables of one folder, found by name in any letter case.</summary>
internal sealed class TableSet(InputFolder folder, ReadContext context)
{
    private readonly ILookup<string, InputFile> _files = folder.Files
        .Where(file => file.IsTable && file.Stem is not ("" or ['.' or '~' or '#', ..]))
        .ToLookup(file => ColumnName.Of(file.Stem).Name);

    private readonly HashSet<string> _asked = [];

    public InputLocation Location => folder.Location;

    public InputFolder Folder => folder;

    /// <summary>True once a table could not be read, so that whatever refers to its rows cannot be judged.</summary>
    public bool HasRefusedTable { get; private set; }

    public bool Has(string name) => _files.Contains(name);

    public InputFile? Find(string name)
    {
        if (_asked.Add(name) && _files[name].Count() > 1)
        {
            context.Problems.Error(new Site(Location), $"More than one file holds the {name} table: {ProblemList.Some(_files[name].Select(file => file.Location.File))}.", "Keep one.");
        }

        return _files[name].FirstOrDefault();
    }

    /// <summary>The table of a name, and those whose names go on from it, as <c>series_solar</c> does. Tables that were asked for before are not among them.</summary>
    public InputFile[] FindAll(string name)
    {
        string[] others = [.. _asked];
        var names = _files.Select(group => group.Key).Where(key => key.StartsWith(name + "_", StringComparison.Ordinal) && !others.Contains(key) && Spelling.Nearest(key, others) is null);
        return [.. names.Prepend(name).Select(Find).OfType<InputFile>()];
    }

    /// <summary>The rows of a table, or none if it is absent or was refused.</summary>
    public T[] Read<T>(string name, TableSchema schema, Func<TableRow, T> readRow)
    {
        if (Find(name) is not { } file || Table.Read(file, schema, context) is not { } table)
        {
            HasRefusedTable |= Has(name);
            return [];
        }

        if (table.RowCount == 0)
        {
            context.Problems.Warn(new Site(table.Location), $"The table has no rows.", "Remove it if that is meant.");
        }

        TotalsRow.Check(table);
        return [.. table.Rows.Select(readRow)];
    }

    /// <summary>A table that goes unread under a wrong name would change the answer quietly.</summary>
    public void ReportUnreadFiles()
    {
        var unread = _files.Where(group => !_asked.Contains(group.Key) && !ResultWriter.TableNames.Contains(group.Key) && group.Key != "result" && !TableSchema.Remarks.Contains(group.Key))
            .SelectMany(group => group, (group, file) => (Name: group.Key, File: file))
            .Where(table => table.File.Extension != ".txt" && !context.HasRead(table.File));
        foreach (var (name, file) in unread)
        {
            if (Spelling.Nearest(name, _asked.Where(known => !Has(known))) is { } meant)
            {
                context.Problems.Error(new Site(file.Location), $"No table has this name, and {folder.NameFor(meant)} is missing.", $"Rename it to {folder.NameFor(meant)}, or start its name with # to leave it out.");
            }
            else if (context.Problems.ErrorCount == 0)
            {
                context.Problems.Warn(
                    new Site(file.Location), $"The {(file.Sheet is null ? "file" : "sheet")} is not read: it is not one of the tables, and no row names it.", $"The tables are {string.Join(", ", _asked)}.");
            }
        }
    }
}
