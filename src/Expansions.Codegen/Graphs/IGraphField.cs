using Expansions.Symbolic;

namespace Expansions.Codegen;

/// <summary>A field of run-time numbers, in either precision.</summary>
internal interface IGraphField<T> : IElementary<T>
    where T : IGraphField<T>
{
    /// <summary>How many doubles hold one number.</summary>
    static abstract int Doubles { get; }

    /// <summary>The number to the precision of one double, for comparisons.</summary>
    Node Leading { get; }

    static abstract T Of(Node value);

    static abstract T IfLess(Node a, Node b, T then, T otherwise);
}
