namespace Adequa.Tests;

/// <summary>Short ways to make input.</summary>
internal static class Given
{
    /// <summary>Options are written as name=value.</summary>
    public static Study Read(string source, params string[] options) =>
        StudyReader.Read(source, options.SelectMany(list => list.Split(' ', list.Contains('/') || list.Contains('\\') ? 1 : int.MaxValue, StringSplitOptions.RemoveEmptyEntries))
            .Select(option => option.Split('=', 2)).ToDictionary(parts => parts[0], parts => parts[1]));

    public static OutageData Fails(double mttfH, double mttrH) => new() { MttfH = mttfH, MttrH = mttrH };

    public static Generator Unit(string id, string bus, double capacityMw, OutageData outages = null) => new() { Id = id, Bus = bus, CapacityMw = capacityMw, Outages = outages };

    public static Branch Line(string id, string from, string to, double reactance, double? rating = null) =>
        new() { Id = id, FromBus = from, ToBus = to, XPu = reactance, RatingMva = rating };

    public static Bus Bus(string id, double loadMw = 0) => new() { Id = id, LoadMw = loadMw };

    public static LoadProfile Profile(IEnumerable<double> perUnit) => new() { Series = [new LoadSeries { Values = [.. perUnit] }] };

    /// <summary>One bus with one unit.</summary>
    public static PowerSystem Plant(double capacityMw, double loadMw, OutageData outages) => new() { Buses = [Bus("1", loadMw)], Generators = [Unit("G", "1", capacityMw, outages)] };

    public static Study With(this PowerSystem system, StudySettings settings = null) => new() { System = system, Settings = settings ?? new() };

    public static Study Set(this Study study, Func<StudySettings, StudySettings> change) => study with { Settings = change(study.Settings) };

    /// <summary>The same without branch ratings.</summary>
    public static Study Unlimited(this Study study) => study with { System = study.System with { Branches = [.. study.System.Branches.Select(branch => branch with { RatingMva = null })] } };

    public static IndexSet At(this RunResult result, string bus) => result.Buses.Single(place => place.Id == bus).Indices;
}
