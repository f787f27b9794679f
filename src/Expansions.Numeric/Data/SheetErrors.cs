using System.IO.Compression;
using System.Xml;

namespace Expansions.Numeric;

/// <summary>Finds the cells of a sheet that hold an error such as #DIV/0!, which ExcelDataReader gives as empty.</summary>
internal static class SheetErrors
{
    /// <summary>Row (from 1), column (from 0) and text of each, in the sheet's order.</summary>
    public static IEnumerable<(int Row, int Column, string Text)> Of(ZipArchive book, int sheet)
    {
        var id = Elements(book, "xl/workbook.xml").Where(element => element.LocalName == "sheet").Select(RelationshipId).ElementAt(sheet);
        var target = Elements(book, "xl/_rels/workbook.xml.rels").Where(element => element["Id"] == id).Select(element => element["Target"]!)
            .First();
        int row = 0, column = -1;
        var isError = false;
        foreach (var element in Elements(book, target.StartsWith('/') ? target[1..] : "xl/" + target))
        {
            // A row or a cell that gives no position follows the one before it.
            switch (element.LocalName)
            {
                case "row":
                    (row, column) = (DataOptions.Whole(element["r"]) ?? row + 1, -1);
                    break;
                case "c":
                    column = element["r"]?.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => 26 * sum + letter - 'A' + 1) - 1
                        ?? column + 1;
                    isError = element["t"] == "e";
                    break;
                case "v" when isError && element.Read():
                    yield return (row, column, element.Value);
                    break;
            }
        }
    }

    // The namespace of r:id differs between transitional and strict workbooks.
    private static string? RelationshipId(XmlReader element)
    {
        while (element.MoveToNextAttribute())
            if (element.LocalName == "id") return element.Value;
        return null;
    }

    private static IEnumerable<XmlReader> Elements(ZipArchive book, string part)
    {
        using var stream = book.Entries.First(entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase))
            .Open();
        using var reader = XmlReader.Create(stream);
        while (reader.Read())
            if (reader.NodeType == XmlNodeType.Element) yield return reader;
    }
}
