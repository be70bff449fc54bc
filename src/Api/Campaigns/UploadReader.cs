using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Wallflux.Api.Errors;
using Wallflux.Api.Json;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Campaigns;

/// <summary>Reads an upload in any of its three forms: multipart, a raw file, or JSON.</summary>
internal static class UploadReader
{
    public const int MostFiles = 50;

    private const string Example = "as in: curl -F file=@export.csv -F 'spec={\"name\":\"North wall\"}'";

    private static readonly CampaignSpecValidator Validator = new();

    public static async Task<CampaignUpload> ReadAsync(HttpRequest request, CancellationToken cancellation)
    {
        List<UploadedFile> files = [];
        List<byte[]> specs = [.. request.Query["spec"].Select(text => Encoding.UTF8.GetBytes(text ?? ""))];
        if (request.GetTypedHeaders().ContentType is { } type && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase))
            await ReadPartsAsync(request.Body, type, files, specs, cancellation);
        else if (await ReadAllAsync(request.Body, cancellation) is { Length: > 0 } body)
            files.Add(new(FileName(request.GetTypedHeaders().ContentDisposition), body));
        return Assemble(files, specs);
    }

    /// <summary>The files of a page's form, which has already been read for its anti-forgery token.</summary>
    public static async Task<CampaignUpload> ReadAsync(IFormFileCollection form, CancellationToken cancellation)
    {
        List<UploadedFile> files = [];
        foreach (var file in form)
        {
            await using var content = file.OpenReadStream();
            files.Add(new(FileName(ContentDispositionHeaderValue.Parse(file.ContentDisposition)), await ReadAllAsync(content, cancellation)));
        }

        return Assemble(files, []);
    }

    private static CampaignUpload Assemble(List<UploadedFile> files, List<byte[]> specs)
    {
        if (files.Count == 0)
            throw new ProblemException(422, "missingFile", $"The request holds no file. Send it as the body, or in a part named file, {Example}");
        if (specs.Count > 1)
            throw new ProblemException(422, "repeatedSpec", "The spec is given more than once. Send one spec part, or one spec parameter.");
        var fields = ReadSpecFields(specs.SingleOrDefault(), files);
        var spec = StrictJson.Bind<CampaignSpec>(JsonSerializer.SerializeToElement(fields), "spec");
        var errors = new FieldErrors();
        errors.Add("spec", Validator.Validate(spec));
        errors.ThrowIfAny();
        return new(files, spec, fields.Keys);
    }

    private static async Task ReadPartsAsync(Stream body, MediaTypeHeaderValue type, List<UploadedFile> files, List<byte[]> specs, CancellationToken cancellation)
    {
        try
        {
            if (HeaderUtilities.RemoveQuotes(type.Boundary).Value is not { Length: > 0 and <= 256 } boundary)
                throw new InvalidDataException("Its Content-Type has no usable boundary.");
            var reader = new MultipartReader(boundary, body);
            while (await reader.ReadNextSectionAsync(cancellation) is { } part)
            {
                var disposition = part.GetContentDispositionHeader();
                var name = HeaderUtilities.RemoveQuotes(disposition?.Name ?? "").Value;
                if (name == "spec")
                    specs.Add(await ReadAllAsync(part.Body, cancellation));
                else if (name == "file")
                    files.Add(new(FileName(disposition), await ReadAllAsync(part.Body, cancellation)));
                else
                    throw new ProblemException(422, "unknownPart", $"The part \"{name}\" is not known. Name each file's part file, and put all else in spec, {Example}");
                if (files.Count + specs.Count > MostFiles + 1)
                    throw new ProblemException(413, "tooManyFiles", $"An upload may hold {MostFiles} files and one spec. Join the files, or send fewer.");
            }
        }
        catch (Exception broken) when (broken is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new ProblemException(400, "malformedMultipart", $"The multipart body is cut short or malformed. Let the client set Content-Type itself, {Example}");
        }
    }

    /// <summary>A JSON file carries spec fields beside its samples. A spec sent apart overrules them, field by field.</summary>
    private static Dictionary<string, JsonElement> ReadSpecFields(byte[]? sent, List<UploadedFile> files)
    {
        var spec = sent is { Length: > 0 } ? JsonInput.Parse(sent, "The spec") : JsonElement.Parse("{}");
        List<JsonElement> parts = [spec, .. files.Select(EmbeddedSpec.Find).OfType<JsonElement>()];

        // Binding first refuses the names and text that could not be copied.
        parts.ForEach(part => StrictJson.Bind<CampaignSpec>(part, "spec"));
        var fields = parts.SelectMany(part => part.EnumerateObject()).Where(field => field.Value.ValueKind != JsonValueKind.Null);
        return fields.DistinctBy(field => field.Name).ToDictionary(field => field.Name, field => field.Value);
    }

    private static string FileName(ContentDispositionHeaderValue? disposition)
    {
        var sent = disposition?.FileNameStar.Value ?? HeaderUtilities.RemoveQuotes(disposition?.FileName ?? "").Value ?? "";
        var name = StoredText.Clean(sent[(sent.LastIndexOfAny(['/', '\\']) + 1)..], CampaignSpecValidator.LongestName);
        return name.Length > 0 ? name : "upload";
    }

    private static async Task<byte[]> ReadAllAsync(Stream stream, CancellationToken cancellation)
    {
        using var buffer = new MemoryStream();
        await stream.CopyToAsync(buffer, cancellation);
        return buffer.ToArray();
    }
}
