namespace Expansions.Codegen;

/// <summary>
/// The operations of <see cref="Operation"/>. The kernels are written once against it: on a <see cref="Node"/> they build a
/// graph, and on a <see cref="Scalar"/> they compute.
/// </summary>
internal interface IArithmetic<T>
    where T : IArithmetic<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator -(T value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T Abs(T x);

    static abstract T Sqrt(T x);

    static abstract T Round(T x);

    static abstract T PowerOfTwo(T k);

    static abstract T Exponent(T x);

    static abstract T FlipSign(T x, T by);

    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Residual(T a, T b, T c);

    static abstract T IfLess(T a, T b, T then, T otherwise);

    static abstract T IfRarelyLess(T a, T b, T then, T otherwise);

    /// <summary>False where a &lt; b is already known to fail, so that a kernel need not form its rare arm.</summary>
    static abstract bool MayBeLess(T a, T b);
}
