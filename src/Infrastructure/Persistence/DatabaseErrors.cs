using Npgsql;

namespace Wallflux.Infrastructure.Persistence;

public static class DatabaseErrors
{
    private const string IdleTransactionEnded = "25P03";

    /// <summary>Whether the cause, however it was wrapped, is one that a later try may not meet.</summary>
    public static bool IsDatabaseOutage(this Exception exception) =>
        exception is NpgsqlException { IsTransient: true } or PostgresException { SqlState: IdleTransactionEnded } || exception.InnerException?.IsDatabaseOutage() == true;

    /// <summary>Whether a write failed because another has taken its key.</summary>
    public static bool IsDuplicate(this Exception exception) =>
        exception.GetBaseException() is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation };

    /// <summary>Whether a write failed because the row it belongs to has been deleted.</summary>
    public static bool IsMissingParent(this Exception exception) =>
        exception.GetBaseException() is PostgresException { SqlState: PostgresErrorCodes.ForeignKeyViolation };
}
