namespace Wallflux.Domain.Methods.GreyBox;

/// <summary>A coordinate of the fit. A standard normal score z stands for Median exp(Spread z), or for Spread z where the median is zero.</summary>
internal sealed record RcParameter(string Name, string Unit, double Median, double Spread)
{
    public double ValueAt(double score) => Median > 0 ? Median * Math.Exp(Spread * score) : Spread * score;
}

/// <summary>One of the five networks of Ha 2020, appendix A, with the parameters that are fitted to it.</summary>
internal sealed class RcStructure
{
    private const string ResistanceUnit = "m2K/W";

    /// <param name="fitsFilm">Whether the inner film is a parameter, as it is where the applied flux drives the network.</param>
    public RcStructure(int number, bool fitsFilm)
    {
        Number = number;
        var masses = number switch { 1 or 2 => 1, 3 or 4 => 2, _ => 3 };

        // The priors span all building walls many times over: they only keep the Hessian finite where a record leaves a parameter free.
        List<RcParameter> parameters = [new("ri", ResistanceUnit, 0.05, 2.5), new("re", ResistanceUnit, 0.5, 2), new("c1", "J/m2K", 5e4, 2)];
        if (HasOuterMass)
            parameters.AddRange(new("rm", ResistanceUnit, 0.5, 2), new("c2", "J/m2K", 1e5, 2));
        if (IsLateral(number))
            parameters.Add(new("rLateral", ResistanceUnit, 5, 2.5));
        if (fitsFilm)
            parameters.Add(new("rsi", ResistanceUnit, Boundaries.InteriorFilm, 0.3));
        for (var mass = 0; mass < masses; mass++)
            parameters.AddRange(new(NoiseNames[mass], "1/s^0.5", 0.01, 2.5), new(OffsetNames[mass], "K", 0, 3));
        Parameters = [.. parameters];
    }

    /// <summary>For each mass, its process noise over the reading's noise.</summary>
    public static string[] NoiseNames { get; } = ["noiseRatio1", "noiseRatio2", "noiseRatio3"];

    public static string[] OffsetNames { get; } = ["initialOffset1", "initialOffset2", "initialOffset3"];

    public int Number { get; }

    public bool HasOuterMass => Number is 3 or 5;

    public RcParameter[] Parameters { get; }

    public static bool IsLateral(int number) => number is 2 or 4 or 5;

    /// <summary>Whether this network adds masses or a zone to the other.</summary>
    public bool Extends(RcStructure other) => Number > other.Number && (Number, other.Number) is not ((3, 2) or (4, 3));

    public Dictionary<string, double> ValuesAt(ReadOnlySpan<double> scores)
    {
        var values = new Dictionary<string, double>(Parameters.Length);
        for (var i = 0; i < Parameters.Length; i++)
            values[Parameters[i].Name] = Parameters[i].ValueAt(scores[i]);
        return values;
    }

    /// <summary>Equations A.3 and A.11.</summary>
    public double ResistanceAt(double[] scores)
    {
        var values = ValuesAt(scores);
        return values["ri"] + values.GetValueOrDefault("rm") + values["re"];
    }
}
