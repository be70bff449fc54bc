namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>The private database cannot be used. The message names the cause and the cure, and is fit to print.</summary>
public sealed class PrivatePostgresException(string message, Exception? innerException = null) : Exception(message, innerException);
