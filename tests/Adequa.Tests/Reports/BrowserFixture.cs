using PuppeteerSharp;

namespace Adequa.Tests;

/// <summary>One headless Chromium for all tests of a class.</summary>
public sealed class BrowserFixture : IAsyncDisposable
{
    private IBrowser _browser;

    /// <summary>Opens a report and waits for its charts. Errors of the page, and requests for anything but itself, are gathered as faults.</summary>
    public async Task<(IPage Page, List<string> Faults)> OpenAsync(string path, int widthPx = 1100)
    {
        string program = Locations.Program("chromium", "chromium-browser", "google-chrome");
        _browser ??= await Puppeteer.LaunchAsync(new LaunchOptions { ExecutablePath = program, Headless = true, Args = ["--no-sandbox", "--disable-gpu", "--disable-background-networking"] });
        var (page, faults) = (await _browser.NewPageAsync(), new List<string>());
        page.Console += (_, message) => faults.AddRange(message.Message.Type is ConsoleType.Error or ConsoleType.Warning ? [message.Message.Text] : []);
        page.PageError += (_, error) => faults.Add(error.Message);
        page.Dialog += (_, dialog) => faults.Add(dialog.Dialog.Message);
        page.Request += (_, request) => faults.AddRange(request.Request.Url.EndsWith("/report.html", StringComparison.Ordinal) || request.Request.Url.StartsWith("data:", StringComparison.Ordinal) ? [] : [request.Request.Url]);
        await page.SetViewportAsync(new ViewPortOptions { Width = widthPx, Height = 900 });
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        await page.WaitForSelectorAsync("body[data-drawn]", new WaitForSelectorOptions { Timeout = 90_000 });
        return (page, faults);
    }

    public ValueTask DisposeAsync() => _browser?.DisposeAsync() ?? default;
}
