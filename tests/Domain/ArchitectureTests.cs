using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Wallflux.Domain.Methods;

namespace Wallflux.Domain.Tests;

/// <summary>Holds the direction of references that docs/architecture.md describes.</summary>
public sealed class ArchitectureTests
{
    [Theory]
    [InlineData("Api", "Workers")]
    [InlineData("Workers", "Infrastructure")]
    [InlineData("Infrastructure", "Domain")]
    [InlineData("Domain")]
    public void A_project_references_only_the_one_below(string project, params string[] below)
    {
        var references = XDocument.Load(Source($"{project}/Wallflux.{project}.csproj")).Descendants("ProjectReference");
        Assert.Equal(below.Select(name => $"../{name}/Wallflux.{name}.csproj"), references.Select(reference => (string)reference.Attribute("Include")!));
    }

    [Fact]
    public void The_domain_uses_no_framework_network_or_console() => Assert.All(
        typeof(MethodRegistry).Assembly.GetReferencedAssemblies(),
        assembly => Assert.Matches(@"^(MathNet\.Numerics$|System\.(?!Net\b|IO\b|Data\b|Console$|Diagnostics\.Process$))", assembly.Name));

    // The file types share an assembly with the language's own, so the test above cannot see them.
    [Fact]
    public void The_domain_touches_no_file() =>
        Assert.Empty(Mentions("Domain", @"\bSystem\.IO\b|\b(File|Directory)\.[A-Z]|\b(FileStream|FileInfo|DirectoryInfo|StreamReader|StreamWriter)\b"));

    [Fact]
    public void Inference_knows_nothing_of_walls()
    {
        var others = Folders("Domain").Except(["Inference"]);
        Assert.Empty(Mentions("Domain/Inference", $@"\b({string.Join('|', others)})(\.[A-Z]|;)"));
        Assert.NotEmpty(Mentions("Domain/Methods", $@"\b({string.Join('|', others)})(\.[A-Z]|;)"));
    }

    private static IEnumerable<string> Folders(string folder) => new DirectoryInfo(Source(folder)).EnumerateDirectories().Select(child => child.Name).Where(name => char.IsUpper(name[0]));

    private static IEnumerable<string> Mentions(string folder, string pattern) =>
        from file in Directory.EnumerateFiles(Source(folder), "*.cs", SearchOption.AllDirectories)
        where !Path.GetRelativePath(Source(folder), file).StartsWith("obj", StringComparison.Ordinal)
        from line in File.ReadLines(file)
        where Regex.IsMatch(line.Split("//")[0], pattern)
        select $"{Path.GetFileName(file)}: {line.Trim()}";

    private static string Source(string path, [CallerFilePath] string thisFile = "") => Path.GetFullPath($"../../../src/{path}", thisFile);
}
