using System.Net;
using Hangfire;
using Microsoft.Extensions.DependencyInjection;

namespace Wallflux.Workers.Webhooks;

public static class WebhookSetup
{
    private const int Senders = 4;

    /// <summary>Lets the process deliver events, on threads of their own so that they never wait behind an estimation.</summary>
    public static IServiceCollection AddWebhookWorkers(this IServiceCollection services, IReadOnlyList<IPNetwork> allowedNetworks) => services
        .AddSingleton(new TargetRule(allowedNetworks))
        .AddSingleton<WebhookSender>()
        .AddScoped<DeliveryJob>()
        .AddHostedService<DeliveryDispatcher>()
        .AddHostedService<Expiry>()
        .AddHangfireServer(server => (server.Queues, server.WorkerCount) = ([DeliveryJob.Queue], Senders));
}
