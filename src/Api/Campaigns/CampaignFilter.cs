using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Errors;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Campaigns;

/// <summary>What a listed campaign must match, all of it.</summary>
internal sealed record CampaignFilter(string? ExternalReference, string[] Tags, string? NamePart)
{
    public IQueryable<Campaign> Apply(IQueryable<Campaign> campaigns)
    {
        var errors = new FieldErrors();
        foreach (var (name, text) in Tags.Select(tag => ("tag", (string?)tag)).Append(("externalReference", ExternalReference)).Append(("q", NamePart)))
        {
            if (text?.Contains('\0') == true)
                errors.Add(name, "holds a NUL. Remove it.");
        }

        errors.ThrowIfAny();
        if (ExternalReference is not null)
            campaigns = campaigns.Where(campaign => campaign.ExternalReference == ExternalReference);
        if (Tags.Length > 0)
            campaigns = campaigns.Where(campaign => Tags.All(tag => campaign.Tags.Contains(tag)));
        if (string.IsNullOrEmpty(NamePart))
            return campaigns;
        var pattern = $"%{string.Concat(NamePart.Select(letter => letter is '%' or '_' or '\\' ? $"\\{letter}" : $"{letter}"))}%";
        return campaigns.Where(campaign => EF.Functions.ILike(campaign.Name, pattern, "\\"));
    }
}
