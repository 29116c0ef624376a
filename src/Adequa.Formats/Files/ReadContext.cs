namespace Adequa.Formats;

/// <summary>What all readers of one study share: its problems, the files read, and how numbers are written.</summary>
internal sealed class ReadContext
{
    private readonly Dictionary<string, Sheet[]?> _workbooks = [];

    public ProblemList Problems { get; } = new();

    public List<InputFile> FilesRead { get; } = [];

    public IEnumerable<string> PathsRead => FilesRead.Select(file => file.FullPath).OfType<string>().Distinct();

    /// <summary>By the name of each file read.</summary>
    public OrderedDictionary<string, string> Hashes { get; } = [];

    /// <summary>Null lets each table decide.</summary>
    public DecimalMark? DecimalMark { get; set; }

    /// <summary>Null lets each column decide.</summary>
    public DateOrder? DateOrder { get; set; }

    /// <summary>What to take for text that is not Unicode, if it is set.</summary>
    public System.Text.Encoding? CodePage { get; set; }

    /// <summary>The length of a row of a series, if it is set.</summary>
    public double? StepH { get; set; }

    /// <summary>Whether timestamps that span more than a year are one period.</summary>
    public bool IsOnePeriod { get; set; }

    public Provenance ProvenanceOf(string source, IReadOnlyDictionary<string, string>? options, string? title = null) =>
        new() { Title = title, Source = source, Options = options ?? new Dictionary<string, string>(), Inputs = [.. Hashes.Select(file => (Path.GetFileName(file.Key), file.Value))] };

    public bool HasRead(InputFile file) => FilesRead.Exists(file.IsSameAs);

    /// <summary>The sheets that hold anything, or null after an error. A workbook is read once.</summary>
    public Sheet[]? ReadWorkbook(InputFile file) =>
        _workbooks.TryGetValue(file.Name, out var sheets) ? sheets : _workbooks[file.Name] = WorkbookReader.Read(file with { Sheet = null }, this);

    /// <summary>The file's bytes, or null after an error.</summary>
    public byte[]? ReadBytes(InputFile file)
    {
        FilesRead.Add(file);
        try
        {
            using var stream = file.Open();
            using var copy = new MemoryStream(stream.CanSeek && stream.Length <= InputLimits.FileBytes ? (int)stream.Length : 0);
            var buffer = new byte[1 << 16];
            bool fits = !stream.CanSeek || stream.Length <= InputLimits.FileBytes;
            for (int count; fits && (count = stream.Read(buffer)) > 0;)
            {
                fits = copy.Length + count <= InputLimits.FileBytes;
                copy.Write(buffer, 0, fits ? count : 0);
            }

            if (fits)
            {
                Hashes[file.Name] = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(copy.GetBuffer().AsSpan(0, (int)copy.Length)));
                return copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray();
            }

            Problems.Error(new Site(file.Location), $"The file is larger than the limit of 1 GB.", "Check that it is the right file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Problems.Error(new Site(file.Location), $"The file cannot be read: {error.Message}", "Check that it is readable and not locked by another program.");
        }

        return null;
    }

    /// <summary>The file's text, or null after an error.</summary>
    /// <param name="file">What to read.</param>
    /// <param name="namesMatter">Whether a guess at the encoding could change an id, and so deserves a warning.</param>
    public EncodedText? ReadText(InputFile file, bool namesMatter = true)
    {
        if (ReadBytes(file) is not { } bytes)
        {
            return null;
        }

        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            Problems.Error(new Site(file.Location), $"This is not a text file, but a workbook or an archive.", "Give a workbook its extension, .xlsx or .xls, and unpack an archive.");
            return null;
        }

        var text = new EncodedText(bytes, CodePage);
        if (text.Count('\0') > 0)
        {
            Problems.Error(new Site(file.Location), $"This is not a text file.", "Save it as text, such as CSV in UTF-8.");
            return null;
        }

        if (text.IsGuess && namesMatter)
        {
            Problems.Warn(new Site(file.Location), $"The file is not UTF-8 and was read as Windows-1252; numbers are not affected.", "If names look wrong, set --code-page or save it as UTF-8.");
        }

        return text;
    }
}
