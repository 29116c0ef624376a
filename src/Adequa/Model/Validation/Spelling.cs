namespace Adequa;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The closest candidate, if at most two slips away (one for a short word).</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        int allowed = word.Length <= 2 ? 0 : word.Length <= 5 ? 1 : 2;
        return candidates
            .Where(candidate => Math.Abs(candidate.Length - word.Length) <= allowed)
            .Select(candidate => (candidate, Slips: Distance(word.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(match => match.Slips <= allowed)
            .OrderBy(match => match.Slips)
            .FirstOrDefault().candidate;
    }

    /// <summary>A question naming the nearest candidate, or else the given advice.</summary>
    public static string Suggest(string word, IEnumerable<string> candidates, string otherwise) =>
        Nearest(word, candidates) is { } nearest ? $"Did you mean \"{nearest}\"?" : otherwise;

    // Insertions, deletions, substitutions and swaps of neighbours.
    private static int Distance(string left, string right)
    {
        var cost = new int[left.Length + 1, right.Length + 1];
        for (int i = 0; i <= left.Length; i++)
        {
            for (int j = 0; j <= right.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[left.Length, right.Length];
    }
}
