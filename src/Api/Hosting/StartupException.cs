namespace Wallflux.Api.Hosting;

/// <summary>Something that the operator must put right. The message is printed without a stack trace.</summary>
internal sealed class StartupException(string message) : Exception(message);
