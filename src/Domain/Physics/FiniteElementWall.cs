namespace Wallflux.Domain.Physics;

/// <summary>
/// The plain reference solver: linear finite elements and Crank-Nicolson steps, with the temperature imposed at both ends.
/// To drive it by air temperatures, add a <see cref="Layer.Film"/> on that side.
/// </summary>
internal sealed class FiniteElementWall
{
    private readonly double[] conductance, capacity, temperature, next, pivot, coupling;
    private readonly int[] layerEnds;
    private readonly double timeStep;

    /// <param name="timeStep">s.</param>
    public FiniteElementWall(IReadOnlyList<Layer> layers, int elementsPerLayer, double timeStep)
    {
        this.timeStep = Require.Positive(timeStep);
        var elements = new List<Layer>();
        layerEnds = new int[layers.Count];
        for (var k = 0; k < layers.Count; k++)
        {
            var count = layers[k].Capacity > 0 ? elementsPerLayer : 1;
            elements.AddRange(Enumerable.Repeat(new Layer(layers[k].Resistance / count, layers[k].Capacity / count), count));
            layerEnds[k] = elements.Count;
        }

        conductance = [.. elements.Select(element => 1 / element.Resistance)];
        capacity = [.. elements.Select(element => element.Capacity)];
        (temperature, next, pivot, coupling) = (new double[Last + 1], new double[Last + 1], new double[Last + 1], new double[Last]);
        Factorise();
    }

    private int Last => conductance.Length;

    /// <summary>The temperature on the outer face of a layer.</summary>
    public double TemperatureAfter(int layer) => temperature[layerEnds[layer]];

    /// <summary>Puts the wall in the steady state between two temperatures.</summary>
    public void Settle(double inside, double outside)
    {
        var flux = (inside - outside) / conductance.Sum(g => 1 / g);
        temperature[0] = inside;
        for (var e = 0; e < Last; e++)
            temperature[e + 1] = temperature[e] - flux / conductance[e];
    }

    /// <summary>Moves the end temperatures linearly to new values over one step, and returns the mean outward flux at each end.</summary>
    public (double Interior, double Exterior) Advance(double inside, double outside)
    {
        (next[0], next[Last]) = (inside, outside);
        for (var n = 1; n < Last; n++)
        {
            var known = Explicit(n - 1, temperature[n], temperature[n - 1]) + Explicit(n, temperature[n], temperature[n + 1]);
            next[n] = (known - coupling[n - 1] * next[n - 1]) / pivot[n];
        }

        for (var n = Last - 1; n >= 1; n--)
            next[n] -= coupling[n] / pivot[n] * next[n + 1];

        var fluxes = (Inflow(0, 0, 1), -Inflow(Last - 1, Last, Last - 1));
        next.CopyTo(temperature, 0);
        return fluxes;
    }

    private void Factorise()
    {
        for (var e = 0; e < Last; e++)
            coupling[e] = capacity[e] / (6 * timeStep) - conductance[e] / 2;
        for (var n = 1; n < Last; n++)
        {
            pivot[n] = (capacity[n - 1] + capacity[n]) / (3 * timeStep) + (conductance[n - 1] + conductance[n]) / 2;
            if (n > 1)
                pivot[n] -= coupling[n - 1] * coupling[n - 1] / pivot[n - 1];
        }
    }

    private double Explicit(int element, double own, double neighbour) =>
        capacity[element] * (2 * own + neighbour) / (6 * timeStep) - conductance[element] * (own - neighbour) / 2;

    // The reaction at an end node conserves energy exactly, which a temperature gradient would not.
    private double Inflow(int element, int node, int neighbour) =>
        capacity[element] * (2 * next[node] + next[neighbour]) / (6 * timeStep) + conductance[element] * (next[node] - next[neighbour]) / 2
        - Explicit(element, temperature[node], temperature[neighbour]);
}
