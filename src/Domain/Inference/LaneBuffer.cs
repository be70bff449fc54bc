using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wallflux.Domain.Inference;

/// <summary>Scratch space for lanes, aligned to a cache line. In a plain array every vector would straddle two.</summary>
internal readonly struct LaneBuffer
{
    private const int LineBytes = 64;
    private readonly double[] storage;
    private readonly int offset, length;

    public LaneBuffer(int length)
    {
        // A spare line at the end also keeps two threads' buffers from sharing one.
        storage = GC.AllocateArray<double>((length + 2) * LaneMath.Width, pinned: true);
        var misalignment = (int)(Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (LineBytes - 1));
        (offset, this.length) = ((LineBytes - misalignment) / sizeof(double), length);
    }

    public Span<Lanes> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Lanes>(ref storage[offset]), length);
    }
}
