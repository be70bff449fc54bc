namespace Wallflux.Domain;

/// <summary>Something the user should know about a file or a result.</summary>
/// <param name="Code">A stable camelCase identifier.</param>
/// <param name="Message">The cause, and what to do about it.</param>
/// <param name="From">The first affected sample, where the warning concerns part of the record.</param>
/// <param name="To">The last affected sample.</param>
public sealed record Warning(string Code, string Message, DateTimeOffset? From = null, DateTimeOffset? To = null);
