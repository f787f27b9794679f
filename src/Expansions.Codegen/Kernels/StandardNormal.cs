namespace Expansions.Codegen;

/// <summary>The normal kernels on plain doubles. Nothing is compiled, and the values are those of the delegates.</summary>
internal static class StandardNormal
{
    /// <summary>Φ(z).</summary>
    public static double Cdf(double z) => NormalKernels.Cdf<Scalar>(z, 0).Value;

    /// <summary>1 − Φ(z).</summary>
    public static double Sf(double z) => Cdf(-z);

    public static double LogCdf(double z) => NormalKernels.LogCdf<Scalar>(z, 0).Value;

    public static double LogSf(double z) => LogCdf(-z);

    /// <summary>φ(z).</summary>
    public static double Pdf(double z) => NormalKernels.Pdf<Scalar>(z, 1).Value;

    public static double LogPdf(double z) => NormalKernels.LogPdf<Scalar>(z).Value;

    /// <summary>(1 − Φ(z))/φ(z), for any z; it overflows below −37.6.</summary>
    public static double Mills(double z) => z < 0 ? 1 / Pdf(z) - Mills(-z) : NormalKernels.Mills<Scalar>(z).Value;

    /// <summary>Φ⁻¹(p).</summary>
    public static double Quantile(double p) => NormalKernels.Quantile<Scalar>(p).Value;
}
