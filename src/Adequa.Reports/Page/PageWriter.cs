using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;

namespace Adequa.Reports;

/// <summary>Fills the template. Fluid escapes nothing unless it is given an encoder.</summary>
internal static class PageWriter
{
    private static readonly IFluidTemplate Template = new FluidParser().Parse(Resource(typeof(PageWriter).Assembly, "report.liquid"));

    public static string Write(string title, string kind, string[] warnings, Section[] sections)
    {
        bool hasCharts = sections.Any(section => section.Blocks.Any(block => block.Figure is not null));
        var context = new TemplateContext(new
        {
            Title = title,
            Kind = kind,
            Provenance.Version,
            Warnings = warnings,
            Sections = sections,
            Style = Resource(typeof(PageWriter).Assembly, "report.css"),
            Script = Resource(typeof(PageWriter).Assembly, "report.js"),
            Plotly = hasCharts ? Resource(Assembly.Load("Plotly.NET"), ".min.js") : "",
        });
        return Template.Render(context, HtmlEncoder.Create(UnicodeRanges.All));
    }

    private static string Resource(Assembly assembly, string ending)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(assembly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal))) ?? Stream.Null);
        return reader.ReadToEnd();
    }
}
