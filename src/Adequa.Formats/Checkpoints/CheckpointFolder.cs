namespace Adequa.Formats;

/// <summary>A checkpoint on disk. It belongs to one study, and is used by one process at a time: dispose of it to let another in.</summary>
public sealed class CheckpointFolder : CheckpointStore, IDisposable
{
    private const string Prefix = "stage-";
    private const string Earlier = ".earlier";

    private readonly string _folder;
    private readonly HashSet<string> _torn = [];
    private FileStream? _lock;
    private string? _inputKey;

    /// <summary>Names the folder, which is made when there is something to save.</summary>
    /// <exception cref="InvalidInputException">It cannot be written.</exception>
    public CheckpointFolder(string folder) => AtomicWriter.CheckWritable(_folder = folder);

    /// <summary>Told in a sentence when work is taken up, or found damaged.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>The indices that a checkpoint of this or any earlier version has reached, as JSON. It may be in use.</summary>
    /// <exception cref="InvalidInputException">The folder holds no whole checkpoint.</exception>
    public static string ReadResults(string folder)
    {
        var stages = WholeStages(folder).OrderBy(stage => stage.Root.GetProperty("saved").GetString(), StringComparer.Ordinal).ToArray();
        return stages.Length == 0 ? throw Refusal(folder, "The folder holds no whole checkpoint.", "Name the folder that was given to --checkpoint.") : JsonText.Of(json =>
        {
            json.Member("format", CheckpointFile.OwnFormat);
            json.Objects("stages", stages, stage => stage.Root.EnumerateObject().Where(member => member.Name is "version" or "saved" or "results").ToList().ForEach(member => member.WriteTo(json)));
        });
    }

    /// <summary>Lets other processes use the folder.</summary>
    public void Dispose()
    {
        _lock?.Dispose();
        (_lock, _inputKey) = (null, null);
    }

    internal override byte[]? Load(string inputKey, string stageKey)
    {
        if (_inputKey != inputKey)
        {
            Claim(inputKey);
        }

        string path = PathOf(stageKey);
        var latest = CheckpointFile.Read(path);
        var whole = latest ?? CheckpointFile.Read(path + Earlier);
        if (latest is null && File.Exists(path) && _torn.Add(path))
        {
            Log?.Invoke($"{path} is not whole, so the run goes on from {(whole is null ? "the start of that stage" : "the state before it")}.");
        }

        Check(whole, inputKey);
        return whole?.State;
    }

    /// <summary>At every moment, the latest state or the one before it is whole on disk.</summary>
    internal override void Save(SavedStage stage)
    {
        string path = PathOf(stage.StageKey), temporary = Path.Join(_folder, ".saving");
        try
        {
            using (var stream = File.Create(temporary))
            {
                stream.Write(CheckpointFile.BytesOf(stage));
                stream.Flush(flushToDisk: true);
            }

            if (!_torn.Remove(path) && File.Exists(path))
            {
                File.Move(path, path + Earlier, overwrite: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The checkpoint in {_folder} cannot be saved, so the run stops. What it held is as it was, and the same command goes on from there. {error.Message}", error);
        }
    }

    private static IEnumerable<CheckpointFile> WholeStages(string folder) => !Directory.Exists(folder) ? [] : Directory.EnumerateFiles(folder, Prefix + "*")
        .Select(path => path.EndsWith(Earlier, StringComparison.Ordinal) ? path[..^Earlier.Length] : path).Distinct()
        .Select(path => CheckpointFile.Read(path) ?? CheckpointFile.Read(path + Earlier)).OfType<CheckpointFile>();

    private static InvalidInputException Refusal(string folder, string message, string remedy) => ProblemList.Refusal(new Site(new InputLocation { File = folder }), $"{message}", remedy);

    private string PathOf(string stageKey) => Path.Join(_folder, $"{Prefix}{stageKey[..32]}.json");

    private void Claim(string inputKey)
    {
        var found = WholeStages(_folder).FirstOrDefault();
        Check(found, inputKey);
        try
        {
            // The system lets go of it when the process ends, however it ends.
            _lock ??= new FileStream(Path.Join(Directory.CreateDirectory(_folder).FullName, ".lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error)
        {
            throw Refusal(_folder, $"The checkpoint is in use by another run, or cannot be locked: {error.Message}", "Wait for that run, or choose another folder.");
        }

        _inputKey = inputKey;
        if (found is not null)
        {
            Log?.Invoke($"Going on from the checkpoint in {_folder}");
        }
    }

    private void Check(CheckpointFile? stage, string inputKey)
    {
        if (stage is not (null or { Format: CheckpointFile.OwnFormat, SamplingVersion: LongRun.SamplingVersion }))
        {
            throw Refusal(_folder, $"This checkpoint is from version {stage.Root.GetProperty("version")}, which samples in another way, so it cannot be added to.", "`adequa checkpoint` prints its results. Choose another folder for a new run.");
        }

        if (stage is not null && stage.InputKey != inputKey)
        {
            throw Refusal(_folder, "This checkpoint is of another system, other settings or another command, and is left as it is.", "Only the precision, the years, the threads and the output may change. Choose another folder for a new run.");
        }
    }
}
