namespace Adequa.Formats;

/// <summary>Bounds on input, far above real use, so that a wrong or damaged file is refused before it takes the machine's memory. docs/input.md lists them.</summary>
internal static class InputLimits
{
    /// <summary>Of a file that is read whole, and of what a workbook unpacks to.</summary>
    public const long FileBytes = 1L << 30;

    public const int Rows = Conventions.MostSteps + Table.MostTitleRows;
    public const int Columns = 100_000;

    /// <summary>Empty cells count, up to the last row and column in use.</summary>
    public const long SheetCells = 200_000_000;

    /// <summary>What one matrix of a .pras file unpacks to.</summary>
    public const long MatrixCells = 2_000_000_000;

    public const int StudyFileBytes = 16 << 20;
    public const int YamlDepth = 32;

    /// <summary>With every alias counted as what it stands for.</summary>
    public const int YamlNodes = 1_000_000;
}
