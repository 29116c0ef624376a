using PureHDF;
using PureHDF.Selections;

namespace Adequa.Formats;

/// <summary>Reads a matrix of steps by entities a block of rows at a time, and keeps a column as one number until it first changes.</summary>
internal static class PrasMatrix
{
    private const int CellsPerBlock = 4_000_000;

    public static Parameter[] Read(IH5Dataset dataset, int steps, int count)
    {
        bool isWhole = dataset.Type.Class == H5DataTypeClass.FixedPoint;
        var (constants, whole, exact) = (new double[count], new float[]?[count], new double[]?[count]);

        // A chunk is unpacked again for every block that it reaches into, so a block is a whole number of them.
        int chunkRows = dataset.Layout.Class == H5DataLayoutClass.Chunked ? (int)Math.Min((ulong)steps, dataset.Layout.Chunks[0]) : 1;
        int chunkColumns = dataset.Layout.Class == H5DataLayoutClass.Chunked ? (int)Math.Min((ulong)count, dataset.Layout.Chunks[1]) : count;
        int width = (long)chunkRows * count <= CellsPerBlock ? count : Math.Max(1, CellsPerBlock / chunkRows / chunkColumns) * chunkColumns;
        int height = Math.Max(1, CellsPerBlock / Math.Max(1, width) / chunkRows) * chunkRows;
        var buffer = new BlockBuffer(dataset);
        for (int left = 0; left < count; left += width)
        {
            for (int top = 0; top < steps; top += height)
            {
                var (rows, columns) = (Math.Min(height, steps - top), Math.Min(width, count - left));
                double[] block = buffer.Read(top, left, rows, columns);
                for (int row = 0, cell = 0; row < rows; row++)
                {
                    for (int column = left; column < left + columns; column++)
                    {
                        Keep(top + row, column, block[cell++]);
                    }
                }
            }
        }

        return [.. constants.Select((constant, column) => exact[column] is { } values ? new Parameter(1, StepValues.Of(values)) : whole[column] is { } halved ? new Parameter(1, new StepValues(halved)) : constant)];

        void Keep(int step, int column, double value)
        {
            constants[column] = step == 0 ? value : constants[column];
            if (exact[column] is null && (whole[column] is not null || !value.Equals(constants[column])) && !(isWhole && (float)value == value && (float)constants[column] == constants[column]))
            {
                (exact[column], whole[column]) = (whole[column] is { } earlier ? Array.ConvertAll(earlier, one => (double)one) : [.. Enumerable.Repeat(constants[column], steps)], null);
            }
            else if (exact[column] is null && whole[column] is null && value != constants[column])
            {
                whole[column] = [.. Enumerable.Repeat((float)constants[column], steps)];
            }

            exact[column]?[step] = value;
            whole[column]?[step] = (float)value;
        }
    }

    /// <summary>Reads blocks of any type of number into one reused array.</summary>
    private sealed class BlockBuffer(IH5Dataset dataset)
    {
        private Array? _raw;
        private double[] _values = [];

        public double[] Read(int top, int left, int rows, int columns)
        {
            var selection = new HyperslabSelection(2, [(ulong)top, (ulong)left], [(ulong)rows, (ulong)columns]);
            _values = _values.Length == rows * columns ? _values : new double[rows * columns];
            switch (dataset.Type.Class, dataset.Type.Size)
            {
                case (H5DataTypeClass.FloatingPoint, 8):
                    dataset.Read(_values, selection);
                    return _values;
                case (H5DataTypeClass.FloatingPoint, 4):
                    return Converted<float>(selection);
                case (H5DataTypeClass.FixedPoint, var size):
                    bool isSigned = dataset.Type.FixedPoint.IsSigned;
                    return size switch
                    {
                        8 => isSigned ? Converted<long>(selection) : Converted<ulong>(selection),
                        4 => isSigned ? Converted<int>(selection) : Converted<uint>(selection),
                        2 => isSigned ? Converted<short>(selection) : Converted<ushort>(selection),
                        _ => isSigned ? Converted<sbyte>(selection) : Converted<byte>(selection),
                    };
                default:
                    throw new FormatException($"{dataset.Name} does not hold numbers.");
            }
        }

        private double[] Converted<T>(Selection selection)
            where T : unmanaged, System.Numerics.INumber<T>
        {
            var raw = (T[])(_raw = _raw?.Length == _values.Length ? _raw : new T[_values.Length]);
            dataset.Read(raw, selection);
            for (int cell = 0; cell < raw.Length; cell++)
            {
                _values[cell] = double.CreateTruncating(raw[cell]);
            }

            return _values;
        }
    }
}
