using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Adequa.Formats;

/// <summary>Finds what the library would choke on, or would read as an empty cell though it is none.</summary>
internal static partial class WorkbookFaults
{
    /// <summary>The file as the library is to see it.</summary>
    /// <exception cref="SyntaxException">The first fault that ends its reading.</exception>
    public static byte[] Screen(byte[] bytes) => bytes is [(byte)'P', (byte)'K', ..] ? WithErrorsAsText(bytes, CheckArchive(bytes))
        : ErrorCell(bytes) is { } cell ? throw new SyntaxException(0, $"Cell {cell} of a sheet holds an error, such as #N/A.", "Correct or clear it. In an .xlsx file, only the cells that are read matter.")
        : bytes;

    /// <summary>A cell such as #N/A is then refused where a number is wanted, and harms nothing elsewhere.</summary>
    private static byte[] WithErrorsAsText(byte[] bytes, List<string> parts)
    {
        if (parts.Count == 0)
        {
            return bytes;
        }

        using var copy = new MemoryStream();
        copy.Write(bytes);
        using (var archive = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            foreach (var entry in archive.Entries.Where(entry => parts.Contains(entry.FullName)))
            {
                using var stream = entry.Open();
                string xml = ErrorType().Replace(new StreamReader(stream).ReadToEnd(), " t=\"str\"");
                stream.SetLength(0);
                stream.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        return copy.ToArray();
    }

    [GeneratedRegex(@"\st\s*=\s*[""']e[""']")]
    private static partial Regex ErrorType();

    /// <summary>In an .xls file: a BoolErr or a Formula record whose value is an error ([MS-XLS] 2.4.24 and 2.4.127).</summary>
    private static string? ErrorCell(ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= 18; bytes = bytes[1..])
        {
            byte? code = bytes switch
            {
                [0x05, 0x02, 8, 0, _, _, _, 0, _, _, var constant, 1, ..] => constant,
                [0x06, 0x00, _, _, _, _, _, 0, _, _, 2, _, var result, _, _, _, 0xFF, 0xFF, ..] => result,
                _ => null,
            };
            if (code is 0x00 or 0x07 or 0x0F or 0x17 or 0x1D or 0x24 or 0x2A)
            {
                return ClosedXML.Excel.XLHelper.GetColumnLetterFromNumber(bytes[6] + 1) + (BinaryPrimitives.ReadUInt16LittleEndian(bytes[4..]) + 1);
            }
        }

        return null;
    }

    /// <summary>Returns the parts that hold errors. An entry is never unpacked beyond the length that it states.</summary>
    private static List<string> CheckArchive(byte[] bytes)
    {
        var withErrors = new List<string>();
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > InputLimits.FileBytes)
        {
            throw new SyntaxException(0, "The workbook unpacks to more than the limit of 1 GB.", "Save its large tables as CSV.");
        }

        foreach (var entry in archive.Entries.Where(entry => entry.FullName.Contains("worksheets/", StringComparison.Ordinal) && entry.Name.EndsWith(".xml", StringComparison.Ordinal)))
        {
            using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
            if (FormulaWithoutValue(xml, out bool hasErrors) is { } cell)
            {
                throw new SyntaxException(0, $"Cell {cell} of {Path.GetFileNameWithoutExtension(entry.Name)} holds a formula that has never been worked out.", "Open the workbook in a spreadsheet program, and save it.");
            }

            withErrors.AddRange(hasErrors ? [entry.FullName] : []);
        }

        return withErrors;
    }

    /// <summary>Scripts write such cells, and the library would read them as empty.</summary>
    private static string? FormulaWithoutValue(XmlReader xml, out bool hasErrors)
    {
        hasErrors = false;
        (string? Cell, bool IsText, bool Waits, bool IsInValue) open = default;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "c"):
                    open = (xml.GetAttribute("r"), xml.GetAttribute("t") == "str", false, false);
                    hasErrors |= xml.GetAttribute("t") == "e";
                    break;
                case (XmlNodeType.Element, "f"):
                    open.Waits = true;
                    break;
                case (XmlNodeType.Element, "v" or "is"):
                    (open.IsInValue, open.Waits) = (true, open.Waits && !open.IsText);
                    break;
                case (XmlNodeType.Text, _):
                    open.Waits &= !open.IsInValue;
                    break;
                case (XmlNodeType.EndElement, "c") when open.Waits:
                    return open.Cell ?? "?";
            }
        }

        return null;
    }
}
