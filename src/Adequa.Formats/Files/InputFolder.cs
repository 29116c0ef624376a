namespace Adequa.Formats;

/// <summary>Where tables are found by name: a folder on disk, a bundled example, or a workbook with a sheet for each.</summary>
internal abstract class InputFolder(string name)
{
    public static InputFolder Current { get; } = OnDisk("");

    public string Name => name;

    public InputLocation Location => new() { File = Name.Length == 0 ? "." : Name };

    public abstract IEnumerable<InputFile> Files { get; }

    public static InputFolder OnDisk(string path) => new DiskFolder(path);

    public static InputFolder OfExample(string name) => new ExampleFolder(name);

    public static InputFolder OfWorkbook(InputFile file, IEnumerable<string> sheets) => new WorkbookFolder(file, [.. sheets.Select(sheet => file with { Sheet = sheet })]);

    /// <summary>What a table of some name is called here, for messages.</summary>
    public virtual string NameFor(string table) => table + ".csv";

    public virtual InputFolder Holding(InputFile file) => OnDisk(Path.GetDirectoryName(file.Name) ?? "");

    public abstract InputFile? File(string relativePath);

    public abstract InputFolder? Folder(string relativePath);

    private sealed class DiskFolder(string path) : InputFolder(path)
    {
        public override IEnumerable<InputFile> Files =>
            Directory.EnumerateFiles(Location.File).Order(StringComparer.Ordinal).Select(file => InputFile.OnDisk(Path.Join(Name, Path.GetFileName(file))));

        public override InputFile? File(string relativePath) => Spellings(relativePath).Where(System.IO.File.Exists).Select(InputFile.OnDisk).FirstOrDefault()
            ?? (relativePath.LastIndexOf(InputFile.SheetMark) is > 0 and int mark && File(relativePath[..mark]) is { IsWorkbook: true } book ? book with { Sheet = relativePath[(mark + 1)..] } : null);

        public override InputFolder? Folder(string relativePath) => Spellings(relativePath).Where(Directory.Exists).Select(OnDisk).FirstOrDefault();

        /// <summary>A path written on Windows must open elsewhere too, whatever its slashes and its letter case.</summary>
        private IEnumerable<string> Spellings(string relativePath)
        {
            yield return Path.Combine(Name, relativePath);
            yield return Path.Combine(Name, relativePath = relativePath.Replace('\\', '/'));
            if (Name.Length > 0 && !Path.IsPathRooted(relativePath))
            {
                yield return relativePath.Split('/').Aggregate(Name, (folder, part) => Directory.Exists(folder)
                    ? Directory.EnumerateFileSystemEntries(folder).Order(StringComparer.Ordinal).FirstOrDefault(entry => Path.GetFileName(entry).Equals(part, StringComparison.OrdinalIgnoreCase)) ?? Path.Join(folder, part)
                    : Path.Join(folder, part));
            }
        }
    }

    private sealed class ExampleFolder(string name) : InputFolder(name)
    {
        public override IEnumerable<InputFile> Files => Examples.FilesOf(Name);

        public override InputFolder Holding(InputFile file) => this;

        public override InputFile? File(string relativePath) => Files.FirstOrDefault(file => Path.GetFileName(file.Name) == relativePath);

        public override InputFolder? Folder(string relativePath) => null;
    }

    /// <summary>A name in a cell is a sheet, or else a path from the workbook's folder.</summary>
    private sealed class WorkbookFolder(InputFile book, InputFile[] sheets) : InputFolder(book.Name)
    {
        public override IEnumerable<InputFile> Files => sheets;

        public override string NameFor(string table) => $"sheet \"{table}\"";

        public override InputFile? File(string relativePath) =>
            Array.Find(sheets, sheet => sheet.Stem.Equals(relativePath, StringComparison.OrdinalIgnoreCase)) ?? Holding(book).File(relativePath);

        public override InputFolder? Folder(string relativePath) => Holding(book).Folder(relativePath);
    }
}
