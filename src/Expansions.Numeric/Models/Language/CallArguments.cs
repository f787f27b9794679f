using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>One parameter of a call: its name, then any other names that it answers to.</summary>
internal sealed record Slot(params string[] Names)
{
    public bool IsOptional { get; init; }

    public static implicit operator Slot(string name) => new(name);
}

/// <summary>The arguments of a call, matched to its parameters by position or by name.</summary>
internal sealed class CallArguments
{
    private readonly IReadOnlyList<Slot> slots;
    private readonly Argument?[] given;

    /// <exception cref="SourceException">An argument is missing, unknown, repeated or one too many.</exception>
    public CallArguments(CallSyntax call, params IReadOnlyList<Slot> slots)
    {
        (this.slots, given) = (slots, new Argument?[slots.Count]);
        var name = call.Function.Name;
        var usage = $"{name}({string.Join(", ", slots.Select(slot => slot.IsOptional ? $"[{slot.Names[0]}]" : slot.Names[0]))})";
        if (call.Arguments.FirstOrDefault(argument => argument.Key is not null) is { Key: { } key })
            throw key.Span.Error($"{name} takes no 'key: value' pairs; write {usage}, and name an argument with '='");

        // As in R, names are matched first, and the rest fill the open places in order.
        foreach (var argument in call.Arguments.Where(argument => argument.Name is not null))
        {
            var index = IndexOf(argument.Name!.Name);
            if (index < 0 && ForeignNames.Cure(name, argument.Name.Name) is { } cure)
                throw argument.Name.Span.Error($"unknown argument of {name} '{argument.Name.Name}'; {cure}");
            if (index < 0)
                throw argument.Name.Span.Error(Spelling.Unknown($"argument of {name}", argument.Name.Name, slots.SelectMany(s => s.Names)));
            if (given[index] is not null)
                throw argument.Name.Span.Error($"the {string.Join(" or ", slots[index].Names)} of {name} is given twice; keep one");
            given[index] = argument;
        }

        foreach (var argument in call.Arguments.Where(argument => argument.Name is null))
        {
            var index = Array.IndexOf(given, null);
            if (index < 0) throw argument.Value.Span.Error($"{name} has too many arguments; write {usage}");
            given[index] = argument;
        }

        if (slots.Where((slot, index) => !slot.IsOptional && given[index] is null).FirstOrDefault() is { } missing)
            throw call.Span.Error($"{name} lacks its {missing.Names[0]}; write {usage}");
    }

    /// <summary>The value of a parameter that must be given.</summary>
    public Syntax this[int index] => given[index]!.Value;

    /// <summary>The value of a parameter, if it is one and was given.</summary>
    public Syntax? Find(string? name) => name is not null && IndexOf(name) is >= 0 and var index ? given[index]?.Value : null;

    /// <summary>The name under which a parameter was given; null when it went by position.</summary>
    public string? NameAt(int index) => given[index]?.Name?.Name;

    private int IndexOf(string name) => slots.ToList().FindIndex(slot => slot.Names.Contains(name));
}
