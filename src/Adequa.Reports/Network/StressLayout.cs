namespace Adequa.Reports;

/// <summary>
/// Places buses so that distances on the page follow the number of lines between them, by stochastic gradient descent (Zheng, Pawar and Goodman 2019).
/// In a large network each bus heeds only its near neighbours and a few pivots.
/// </summary>
internal static class StressLayout
{
    private const int MostForAllPairs = 300;
    private const int Pivots = 50;
    private const int Rounds = 30;

    public static (double X, double Y)[] Of(int count, IEnumerable<(int From, int To)> lines)
    {
        var neighbours = lines.SelectMany(line => new[] { line, (From: line.To, To: line.From) }).Distinct().ToLookup(line => line.From, line => line.To);
        int[][] next = [.. Enumerable.Range(0, count).Select(bus => neighbours[bus].ToArray())];
        var terms = Terms(next).ToArray();
        var random = new Random(1);
        (double X, double Y)[] points = [.. next.Select(_ => (random.NextDouble(), random.NextDouble()))];
        double firstStep = Math.Pow(terms.Max(term => term.Distance), 2);
        for (int round = 0; round < Rounds; round++)
        {
            double step = firstStep * Math.Pow(0.1 / firstStep, round / (Rounds - 1.0));
            random.Shuffle(terms);
            foreach (var (bus, other, distance, weight) in terms)
            {
                var (dx, dy) = (points[bus].X - points[other].X, points[bus].Y - points[other].Y);
                double share = Math.Min(1, step * weight / (distance * distance)) * (1 - (distance / Math.Max(1e-9, Math.Sqrt((dx * dx) + (dy * dy))))) / 2;
                points[bus] = (points[bus].X - (share * dx), points[bus].Y - (share * dy));
            }
        }

        return Levelled(points);
    }

    /// <summary>Each moves its first bus.</summary>
    private static IEnumerable<(int Bus, int Other, double Distance, double Weight)> Terms(int[][] next)
    {
        int[] nearest = [.. next.Select(_ => int.MaxValue)];
        bool isLarge = next.Length > MostForAllPairs;
        for (int turn = 0; turn < (isLarge ? Pivots : next.Length); turn++)
        {
            // Each pivot is the bus furthest from those before it, and stands for its share of all.
            int pivot = isLarge ? Array.IndexOf(nearest, nearest.Max()) : turn;
            int[] distances = Distances(next, pivot);
            int apart = distances.Max() + 2;
            for (int bus = 0; bus < next.Length; bus++)
            {
                int distance = distances[bus] < 0 ? apart : distances[bus];
                nearest[bus] = Math.Min(nearest[bus], distance);
                if (bus != pivot)
                {
                    yield return (bus, pivot, distance, isLarge ? Math.Min(distance, (double)next.Length / Pivots) : 1);
                }
            }
        }

        for (int bus = 0; bus < next.Length && isLarge; bus++)
        {
            foreach (var (other, distance) in next[bus].Select(near => (near, 1)).Concat(next[bus].SelectMany(near => next[near].Take(8)).Except(next[bus].Append(bus)).Take(16).Select(far => (far, 2))))
            {
                yield return (bus, other, distance, 1);
            }
        }
    }

    /// <summary>−1 for a bus that cannot be reached.</summary>
    private static int[] Distances(int[][] next, int start)
    {
        int[] distances = [.. next.Select((_, bus) => bus == start ? 0 : -1)];
        for (var queue = new Queue<int>([start]); queue.TryDequeue(out int bus);)
        {
            foreach (int other in next[bus].Where(other => distances[other] < 0))
            {
                distances[other] = distances[bus] + 1;
                queue.Enqueue(other);
            }
        }

        return distances;
    }

    /// <summary>Turns the longest axis level, to suit a page.</summary>
    private static (double X, double Y)[] Levelled((double X, double Y)[] points)
    {
        var (meanX, meanY) = (points.Average(point => point.X), points.Average(point => point.Y));
        points = Array.ConvertAll(points, point => (point.X - meanX, point.Y - meanY));
        var (sin, cos) = Math.SinCos(Math.Atan2(2 * points.Sum(point => point.X * point.Y), points.Sum(point => (point.X * point.X) - (point.Y * point.Y))) / 2);
        return Array.ConvertAll(points, point => ((cos * point.X) + (sin * point.Y), (cos * point.Y) - (sin * point.X)));
    }
}
