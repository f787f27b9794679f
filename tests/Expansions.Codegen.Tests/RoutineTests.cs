namespace Expansions.Codegen.Tests;

public class RoutineTests
{
    private static readonly Node X = Node.Input(0), A = Node.Input(1);

    [Fact]
    public void Constants_fold_and_identities_vanish()
    {
        Assert.Equal(5, Node.Sqrt((Node)3 * 3 + 16).Value);
        Assert.Equal(0.5, Node.NormalCdf(0).Value, 15);
        Assert.Same(X, -(-(X * 1 + 0 * A)) / 1);
    }

    [Fact]
    public void Equal_subgraphs_are_computed_once_whatever_the_order_of_their_factors()
    {
        var routine = Routine.Of(Node.Sqrt(X * A) / Node.Sqrt(Node.Input(1) * Node.Input(0)), 2);
        Assert.Equal(
            [Operation.Input, Operation.Input, Operation.Multiply, Operation.Sqrt, Operation.Divide], routine.Steps.Select(s => s.Operation));
    }

    [Fact]
    public void The_cdf_and_the_density_share_one_exponential()
    {
        var usual = Routine.Of(Node.NormalCdf(X) + Node.NormalPdf(X) * A, 2).WithoutRareArms();
        Assert.Single(usual.Steps, step => step.Operation == Operation.PowerOfTwo);
    }

    [Fact]
    public void A_rare_arm_holds_only_what_nothing_else_needs()
    {
        var shared = Node.Sqrt(X);
        var routine = Routine.Of(Node.IfRarelyLess(X, A, Node.Floor(shared), Node.Abs(shared)), 2);
        Assert.Equal([Operation.Floor], routine.Steps[routine.ArmStart[^1]..^1].Select(step => step.Operation));
    }

    [Fact]
    public void What_depends_only_on_parameters_goes_to_the_setup()
    {
        var (setup, body) = Routine.Of(X / Node.Exp(A), 2).Split();
        Assert.Single(setup.Outputs);
        Assert.Equal([Operation.Input, Operation.Input, Operation.Divide], body.Steps.Select(step => step.Operation));
    }

    [Fact]
    public void A_deep_graph_does_not_overflow_the_stack()
    {
        var sum = X;
        for (var i = 0; i < 200_000; i++) sum += A;
        Assert.Equal(400_001, new CompiledFunction(sum, "x", ["a"]).Evaluate(1, 2));
    }
}
