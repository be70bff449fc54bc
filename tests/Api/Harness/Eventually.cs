namespace Wallflux.Api.Tests.Harness;

internal static class Eventually
{
    /// <summary>Only ends a test that would otherwise hang.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static async Task<T> GetAsync<T>(Func<Task<T>> read, Func<T, bool> isReady)
    {
        var deadline = DateTime.UtcNow + Patience;
        T value;
        while (!isReady(value = await read()))
        {
            Assert.True(DateTime.UtcNow < deadline, $"Gave up waiting, at: {value}");
            await Task.Delay(50);
        }

        return value;
    }
}
