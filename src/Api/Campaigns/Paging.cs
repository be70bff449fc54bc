using Wallflux.Api.Errors;

namespace Wallflux.Api.Campaigns;

/// <summary>One page of a list that runs from the highest id down.</summary>
internal sealed record Paging(Guid Before, int Limit)
{
    public const int DefaultSize = 50, LargestSize = 200;

    public static Paging Read(string? cursor, int? limit)
    {
        var errors = new FieldErrors();
        var before = Guid.AllBitsSet;
        if (!string.IsNullOrEmpty(cursor) && !Guid.TryParseExact(cursor, "N", out before))
            errors.Add("cursor", "must be the nextCursor of an earlier page. Leave it out for the first page.");
        if (limit is < 1 or > LargestSize)
            errors.Add("limit", $"must lie from 1 to {LargestSize}.");
        errors.ThrowIfAny();
        return new(before, limit ?? DefaultSize);
    }

    /// <param name="found">Up to one more than the limit, which shows that another page follows.</param>
    public (List<T> Items, string? NextCursor) Cut<T>(List<T> found, Func<T, Guid> id) =>
        found.Count > Limit ? (found[..Limit], id(found[Limit - 1]).ToString("N")) : (found, null);
}
