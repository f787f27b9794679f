using System.Xml;
using System.Xml.Linq;

namespace Expansions.Cli;

/// <summary>One SVG document that holds a heading and some panels, one below another.</summary>
internal static class SvgSheet
{
    /// <summary>OxyPlot lays text out with Helvetica's widths, which Arial shares.</summary>
    public const string Font = "Arial";

    private const int Width = 860;
    private const int PanelHeight = 340;
    private const int HeadingHeight = 40;

    public static void Write(TextWriter output, string heading, IReadOnlyList<Panel> panels)
    {
        XNamespace svg = "http://www.w3.org/2000/svg";
        var height = HeadingHeight + PanelHeight * panels.Count;
        var text = string.Concat(heading.Select(c => XmlConvert.IsXmlChar(c) ? c : '?'));
        var sheet = new XElement(
            svg + "svg",
            Attributes(("width", Width), ("height", height), ("viewBox", $"0 0 {Width} {height}"),
                ("font-family", Font + ", Helvetica, sans-serif")),
            new XElement(svg + "title", text),
            new XElement(svg + "rect", Attributes(("width", "100%"), ("height", "100%"), ("fill", "white"))),
            new XElement(svg + "text", Attributes(("x", Width / 2), ("y", 26), ("text-anchor", "middle"), ("font-size", 16)), text));

        // Many viewers ignore dominant-baseline, so the exporter is told to place each line of text itself.
        var exporter =
            new OxyPlot.SvgExporter { Width = Width, Height = PanelHeight, IsDocument = false, UseVerticalTextAlignmentWorkaround = true };
        foreach (var (index, panel) in panels.Index())
        {
            var drawing = XElement.Parse(exporter.ExportToString(panel.Plot));

            // Each drawing numbers its clipping paths from 1, and in one document they must differ.
            foreach (var attribute in drawing.Descendants().Attributes().Where(a => a.Name == "id" || a.Name == "clip-path"))
                attribute.Value = attribute.Value.Replace("clipPath", $"panel{index}clip", StringComparison.Ordinal);

            // A viewer may draw text in a wider font than was measured, and the legend's clip would then cut it.
            drawing.Descendants(svg + "g").Where(group => group.Descendants(svg + "text").Any()).Attributes("clip-path").Remove();
            drawing.Descendants().Attributes("font-family").Remove();
            sheet.Add(new XElement(
                svg + "g", Attributes(("transform", $"translate(0 {HeadingHeight + PanelHeight * index})")), drawing.Elements()));
        }

        output.WriteLine(sheet);
    }

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] pairs) =>
        pairs.Select(pair => new XAttribute(pair.Name, pair.Value));
}
