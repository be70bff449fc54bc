namespace Wallflux.Domain.Inference.Surrogates;

/// <summary>A cheap search without derivatives, for the logs of hyperparameters, which need no great precision.</summary>
internal static class CoordinateSearch
{
    private const int MostMoves = 6;

    /// <param name="steps">One sweep over the coordinates is made with each.</param>
    public static double[] Maximise(Func<double[], double> function, double[] start, ReadOnlySpan<double> steps, CancellationToken cancellation)
    {
        var (point, best) = (start, function(start));
        bool TryMove(int axis, double step)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] trial = [.. point];
            trial[axis] += step;
            var value = function(trial);
            if (!(value > best + 0.01))
                return false;
            (point, best) = (trial, value);
            return true;
        }

        foreach (var step in steps)
        {
            for (var axis = 0; axis < point.Length; axis++)
            {
                var (direction, moves) = (TryMove(axis, step) ? step : -step, 0);
                while (moves < MostMoves && TryMove(axis, direction))
                    moves++;
            }
        }

        return point;
    }
}
