// Written by scripts/fit_kernels.py. Change that script, not this file.
namespace Expansions.Codegen;

/// <summary>The constants of the kernels. Coefficients run from the constant term up; errors include their rounding.</summary>
internal static class Fitted
{
    /// <summary>The first 40 bits of log 2, so that its product with an exponent is exact.</summary>
    public const double Ln2High = 0.6931471805592082;

    /// <summary>The rest of log 2.</summary>
    public const double Ln2Low = 7.371002565167799e-13;

    /// <summary>1/log 2.</summary>
    public const double Log2E = 1.4426950408889634;

    /// <summary>log √(2π).</summary>
    public const double LogRootTwoPi = 0.9189385332046728;

    /// <summary>Where the two fits of the Mills ratio meet.</summary>
    public const double MillsSplit = 7.0;

    /// <summary>The value of 4p(1 − p) where the two fits of the quantile meet.</summary>
    public const double QuantileSplit = 0.0009118819655545162;

    /// <summary>(eʳ − 1 − r)/r² for |r| ≤ (log 2)/2. Relative error 6.0e-18.</summary>
    public static ReadOnlySpan<double> Exp =>
    [
        0.5, 0.1666666666666667, 0.041666666666666616, 0.008333333333326162,
        0.001388888888891805, 0.0001984126987474066, 2.4801587245546714e-05, 2.755725548898386e-06,
        2.7557349786230834e-07, 2.5105184153932622e-08, 2.088932487632568e-09,
    ];

    /// <summary>(2·atanh(s)/s − 2)/s², in s², for |s| ≤ 3 − √8. Relative error 4.8e-16.</summary>
    public static ReadOnlySpan<double> Log =>
    [
        0.666666666666667, 0.3999999999989787, 0.2857142862669955, 0.2222221101908191,
        0.18182897409622803, 0.1533145025732769, 0.14619761592898492,
    ];

    /// <summary>exp(−r/2)/√(2π) for |r| ≤ log 2. Relative error 2.2e-16.</summary>
    public static ReadOnlySpan<double> Gaussian =>
    [
        0.3989422804014327, -0.19947114020071763, 0.049867785050176375, -0.00831129750830882,
        0.0010389121885893318, -0.00010389121949486534, 8.657601327929117e-06, -6.18397042403129e-07,
        3.8650522532370993e-08, -2.153648150629108e-09, 1.070923665163039e-10,
    ];

    /// <summary>The Mills ratio on [0, 7]. Relative error 3.7e-16.</summary>
    public static ReadOnlySpan<double> NearMillsNumerator =>
    [
        23314.26833563145, 27852.58688253364, 16593.840241151243, 6097.477709794542,
        1471.657696061326, 232.09227237085645, 22.18472096018762, 0.9999997331645524,
    ];

    public static ReadOnlySpan<double> NearMillsDenominator =>
    [
        18602.094751415454, 37065.473252739284, 33512.890404382146, 18019.205939501066,
        6327.741743620661, 1493.830707547214, 233.09284473369956, 22.18470308944277,
        1.0,
    ];

    /// <summary>x times the Mills ratio, in 1/x², from 7 up. Relative error 2.5e-16.</summary>
    public static ReadOnlySpan<double> FarMillsNumerator =>
    [
        0.9999999999999998, 30.41101517944218, 258.54839332050165, 622.0573678684822,
        203.13874201071923,
    ];

    public static ReadOnlySpan<double> FarMillsDenominator =>
    [
        1.0, 31.411015179440152, 286.95940850301844, 829.7837290320683,
        538.2100105295366,
    ];

    /// <summary>The Mills ratio on [0, 54], in pairs of doubles. Relative error 1.2e-23.</summary>
    public static ReadOnlySpan<double> PairedMillsNumerator =>
    [
        1.2533141373155003, -9.164291711422601e-17, 2.4658839438776177, 3.350525408854134e-17,
        2.412112665401663, 2.1594961428541216e-16, 1.5336151814257537, 8.957063751331604e-18,
        0.7018479000032442, -2.7728763129354694e-17, 0.24306297156354933, 1.1018694973041395e-18,
        0.0653770628059973, 4.561121727560162e-18, 0.013814855590924324, 1.6370391861332876e-19,
        0.002294002259054988, 1.5469542615151924e-19, 0.00029605047323027817, -2.4472223678051114e-20,
        2.8934883453442666e-05, -5.129466396420664e-22, 2.0360310707850317e-06, 1.226681671511796e-22,
        9.298094606437556e-08, 2.9339232309924455e-24, 2.0993742972644824e-09, 1.2954986424060648e-25,
    ];

    public static ReadOnlySpan<double> PairedMillsDenominator =>
    [
        1.0, 0.0, 2.765375288354496, -1.355994499075104e-16,
        3.631037702044859, -7.280425048392416e-17, 3.004070673717576, -2.8137938819013547e-17,
        1.7518597783432628, 9.685139242525027e-17, 0.762919425680368, -1.2788890881734006e-18,
        0.2563059312034888, 1.2342154862576757e-17, 0.06761412510617512, 6.32044476109268e-18,
        0.01410685499579928, -5.965944112264996e-19, 0.0023227511806152615, -1.539309646307586e-19,
        0.00029808230555248796, -6.266275047930109e-21, 2.9027864399506774e-05, 1.5224179686182548e-21,
        2.038130445082299e-06, 6.266049890800237e-23, 9.298094606437554e-08, 1.3961266118441566e-24,
        2.0993742972644824e-09, 1.6951226319796334e-25,
    ];

    /// <summary>Φ⁻¹(p)/(p − ½), in w = −log(4p(1 − p)), for w ≤ 7. Relative error 8.3e-17.</summary>
    public static ReadOnlySpan<double> NearQuantileNumerator =>
    [
        2.5066282746310007, 0.8723794021989586, 0.22300767758282494, 0.04038275343271629,
        0.005387295251511028, 0.0005421728703825717, 3.948696834658203e-05, 1.8474028995093227e-06,
        3.835976702679054e-08, -4.080642086359376e-10,
    ];

    public static ReadOnlySpan<double> NearQuantileDenominator =>
    [
        1.0, 0.08622964028934105, 0.05336028745439739, 0.003651829341922712,
        0.0008694660737056954, 4.154037573010995e-05, 4.063970717656778e-06, 8.976087888159758e-08,
        8.295894344645763e-10, -1.8507924333518137e-11,
    ];

    /// <summary>−Φ⁻¹(p), in r = √(−log p) − 2.75, for r from 0 to 24.55. Relative error 4.0e-17.</summary>
    public static ReadOnlySpan<double> FarQuantileNumerator =>
    [
        3.2797070271072073, 6.347983845047411, 5.214469699903543, 2.384410520188018,
        0.6638845134193757, 0.11509488858172753, 0.01220010178075427, 0.0007500333715001502,
        2.4347315783615537e-05, 3.541470597749244e-07, 1.6132392281360262e-09,
    ];

    public static ReadOnlySpan<double> FarQuantileDenominator =>
    [
        1.0, 1.4623769817976198, 0.909072362183988, 0.3099763881734678,
        0.06217924316170015, 0.0073312603034268444, 0.0004855951626601551, 1.6540391213736425e-05,
        2.4728422650001806e-07, 1.1407308866375028e-09,
    ];
}
