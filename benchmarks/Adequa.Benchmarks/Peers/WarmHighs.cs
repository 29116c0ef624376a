using System.Reflection;
using System.Runtime.InteropServices;

namespace Adequa.Benchmarks;

/// <summary>HiGHS at its best for re-solves: one model kept through the C interface, so that the basis is too.</summary>
internal sealed partial class WarmHighs : IDisposable
{
    private const string Library = "highs";
    private const int Optimal = 7;

    private readonly AngleProgram _program;
    private readonly nint _highs;
    private readonly double[] _lower;
    private readonly double[] _upper;

    // The library comes inside OR-Tools, under a versioned name on Linux and macOS.
    static WarmHighs() => NativeLibrary.SetDllImportResolver(Assembly.GetExecutingAssembly(), (name, assembly, path) =>
        name == Library && !OperatingSystem.IsWindows() ? NativeLibrary.Load(OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1", assembly, path) : 0);

    public WarmHighs(AngleProgram program)
    {
        _program = program;
        _lower = new double[program.BoundedColumns];
        _upper = new double[program.BoundedColumns];
        _highs = Highs_create();
        _ = Highs_setBoolOptionValue(_highs, "output_flag", 0);
        _ = Highs_setIntOptionValue(_highs, "threads", 1);
        _ = Highs_setStringOptionValue(_highs, "presolve", "off");
        for (int column = 0; column < program.ColumnCount; column++)
        {
            var (lower, upper) = program.FirstBounds(column);
            _ = Highs_addCol(_highs, column < program.LoadColumns ? -1 : 0, lower, upper, 0, [], []);
        }

        foreach (var (terms, lower, upper) in program.Rows)
        {
            _ = Highs_addRow(_highs, lower, upper, terms.Count, [.. terms.Keys], [.. terms.Values]);
        }
    }

    public double ShedMw(BusData state)
    {
        for (int column = 0; column < _upper.Length; column++)
        {
            _upper[column] = _program.UpperBound(column, state);
        }

        _ = Highs_changeColsBoundsByRange(_highs, 0, _upper.Length - 1, _lower, _upper);
        _ = Highs_run(_highs);
        return Highs_getModelStatus(_highs) == Optimal ? AngleProgram.ShedMw(state, -Highs_getObjectiveValue(_highs)) : double.NaN;
    }

    public void Dispose() => Highs_destroy(_highs);

    [LibraryImport(Library)]
    private static partial nint Highs_create();

    [LibraryImport(Library)]
    private static partial void Highs_destroy(nint highs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setBoolOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setIntOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setStringOptionValue(nint highs, string option, string value);

    [LibraryImport(Library)]
    private static partial int Highs_addCol(nint highs, double cost, double lower, double upper, int count, [In] int[] indices, [In] double[] values);

    [LibraryImport(Library)]
    private static partial int Highs_addRow(nint highs, double lower, double upper, int count, [In] int[] indices, [In] double[] values);

    [LibraryImport(Library)]
    private static partial int Highs_changeColsBoundsByRange(nint highs, int first, int last, [In] double[] lower, [In] double[] upper);

    [LibraryImport(Library)]
    private static partial int Highs_run(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_getModelStatus(nint highs);

    [LibraryImport(Library)]
    private static partial double Highs_getObjectiveValue(nint highs);
}
