namespace Adequa.Tests;

public class BoundedCacheTests
{
    [Fact]
    public void It_stays_within_its_budget_when_entries_grow_after_they_are_made()
    {
        var cache = new BoundedCache<List<int>>(key => [.. key], entry => entry.Count, budget: 100);
        Assert.Same(cache.Get([1, 2]), cache.Get([1, 2]));
        for (int key = 0; key < 1000; key++)
        {
            var entry = cache.Get([key]);
            entry.AddRange(new int[9]);
            Assert.InRange(cache.Count, 1, 11);
        }
    }
}
