namespace Wallflux.Workers;

/// <param name="Cores">The most that the process's estimations keep busy together.</param>
/// <param name="TakeoverTimeout">How long a running estimation's worker may be silent before another takes over.</param>
/// <param name="TimeLimit">How long one attempt may run.</param>
public sealed record WorkerSettings(int Cores, TimeSpan TakeoverTimeout, TimeSpan TimeLimit);
