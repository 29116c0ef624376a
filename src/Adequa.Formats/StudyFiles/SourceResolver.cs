namespace Adequa.Formats;

/// <summary>Where a study's data is: a grid file, or a folder or workbook of tables.</summary>
internal sealed record DataSource(InputFile? File, InputFolder? Folder);

/// <summary>Follows a source through any study files to its data, gathering their settings on the way.</summary>
internal static class SourceResolver
{
    /// <summary>Of a folder's study file, and of a workbook's sheet of settings.</summary>
    public const string StudyName = "study";

    public const string StudyFileName = StudyName + ".yaml";

    /// <summary>Null after an error.</summary>
    public static DataSource? Resolve(OptionValue source, OptionValues options, ReadContext context)
    {
        var file = source.Folder.File(source.Text);
        var folder = file is not null ? source.Folder.Holding(file) : source.Text.Length == 0 ? null : source.Folder.Folder(source.Text);

        // `adequa run rbts --out rbts` must work twice.
        bool isExample = Examples.Names.Contains(source.Text) && (folder is null || (file is null && !folder.Files.Any(IsInput)));
        folder = isExample ? InputFolder.OfExample(source.Text) : folder;
        if (folder is null)
        {
            context.Problems.Error(
                source.Site, $"There is no such file, folder or example.",
                Spelling.Suggest(source.Text, Examples.Names, "Check the path, or see `adequa examples`."));
            return null;
        }

        if (file is { IsWorkbook: true })
        {
            if (context.ReadWorkbook(file) is not { } sheets)
            {
                return null;
            }

            (folder, file) = (InputFolder.OfWorkbook(file, sheets.Select(sheet => sheet.Name)), null);
        }

        if (file is { Extension: not (".yaml" or ".yml") })
        {
            return new DataSource(file, null);
        }

        // A folder's own study file applies, unless that is what pointed here.
        var studyFile = file ?? folder.Files.FirstOrDefault(candidate => ColumnName.Of(candidate.Stem).Name == StudyName && (candidate.Sheet is not null || candidate.Extension is ".yaml" or ".yml"));
        if (studyFile is not null && context.HasRead(studyFile) && file is not null)
        {
            context.Problems.Error(source.Site, $"The study files name each other as their source.", "Point to the tables or the grid file.");
            return null;
        }

        if (studyFile is null || context.HasRead(studyFile))
        {
            return new DataSource(null, folder);
        }

        var values = StudyFileReader.Read(studyFile, folder, context);
        options.FallBackOn(values);
        return values.Find(StudyOptions.Source) is { } next ? Resolve(next, options, context) : new DataSource(null, folder);
    }

    private static bool IsInput(InputFile file) => file.Stem.ToLowerInvariant() is StudyName or "generators" or "buses" or "gen";
}
