namespace Adequa.Formats;

/// <summary>A file to read, on disk or bundled, or one sheet of it.</summary>
/// <param name="Name">As the user named it.</param>
/// <param name="FullPath">Null if bundled.</param>
/// <param name="Open">Opens it.</param>
internal sealed record InputFile(string Name, string? FullPath, Func<Stream> Open)
{
    /// <summary>Stands between a workbook and its sheet, as in <c>grid.xlsx#load</c>.</summary>
    public const char SheetMark = '#';

    public string? Sheet { get; init; }

    public InputLocation Location => new() { File = Sheet is null ? Name : $"{Name}, sheet {Sheet}" };

    public string Extension => Path.GetExtension(Name).ToLowerInvariant();

    /// <summary>The sheet, or the file's name without folder and extension.</summary>
    public string Stem => Sheet ?? Path.GetFileNameWithoutExtension(Name);

    public bool IsWorkbook => Extension is ".xlsx" or ".xlsm" or ".xls";

    public bool IsTable => IsWorkbook || Extension is ".csv" or ".tsv" or ".txt";

    /// <summary>Excel keeps an open file locked against writers only, so share it.</summary>
    public static InputFile OnDisk(string path) =>
        new(path, Path.GetFullPath(path), () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));

    public bool IsSameAs(InputFile other) => (FullPath ?? Name) == (other.FullPath ?? other.Name) && Sheet == other.Sheet;
}
