namespace Wallflux.Domain.Methods;

/// <summary>The methods on offer, best-ranked first.</summary>
public sealed class MethodRegistry(IEnumerable<IEstimationMethod> methods)
{
    public static MethodRegistry Standard { get; } = new(
    [
        new Layered.LayeredMethod(),
        new MultiFidelity.MultiFidelityMethod(),
        new Lumped.LumpedMethod(),
        new Quadrupoles.QuadrupoleMethod(),
        new IsoDynamic.IsoDynamicMethod(),
        new Arx.ArxMethod(),
        new GreyBox.GreyBoxMethod(),
        new QuadrupoleBayes.QuadrupoleBayesMethod(),
        new Adjoint.AdjointMethod(),
        new IsoAverage.IsoAverageMethod(),
    ]);

    public IReadOnlyList<IEstimationMethod> All { get; } = [.. methods.OrderBy(method => method.Description.Rank)];

    public IEstimationMethod? Find(string name) => All.FirstOrDefault(method => method.Description.Name == name);
}
