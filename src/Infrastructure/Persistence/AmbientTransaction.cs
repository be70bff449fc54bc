using System.Transactions;

namespace Wallflux.Infrastructure.Persistence;

public static class AmbientTransaction
{
    /// <summary>Joins the transaction in progress, or begins one. It takes a connection only when a query first needs one.</summary>
    public static TransactionScope Begin() => new(
        TransactionScopeOption.Required,
        new TransactionOptions { IsolationLevel = IsolationLevel.ReadCommitted, Timeout = TransactionManager.MaximumTimeout },
        TransactionScopeAsyncFlowOption.Enabled);
}
