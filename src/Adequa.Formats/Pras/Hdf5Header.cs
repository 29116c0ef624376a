using System.Buffers.Binary;

namespace Adequa.Formats;

/// <summary>Checks an HDF5 file against the length that its superblock states, since a reader would take what is missing for zeros or fail at random.</summary>
internal static class Hdf5Header
{
    private static readonly byte[] Signature = [0x89, (byte)'H', (byte)'D', (byte)'F', (byte)'\r', (byte)'\n', 0x1A, (byte)'\n'];

    /// <exception cref="FormatException">It is no HDF5 file, or is cut off.</exception>
    public static void CheckWhole(Stream stream)
    {
        var header = new byte[64];
        int count = stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        if (!header.AsSpan().StartsWith(Signature.AsSpan(0, Math.Min(count, Signature.Length))) || count == 0)
        {
            throw new FormatException("It is not an HDF5 file.");
        }

        // The end of the file is the third address of the superblock, in every version.
        var (firstAddress, addressBytes) = header[8] switch { 0 => (24, header[13]), 1 => (28, header[13]), _ => (12, header[9]) };
        long statedBytes = count < header.Length ? long.MaxValue : addressBytes == 8 ? BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(firstAddress + 16)) : 0;
        if (stream.Length < statedBytes)
        {
            throw new FormatException($"The HDF5 file is cut off after {stream.Length} bytes.");
        }
    }
}
