using System.Globalization;
using BenchmarkDotNet.Running;
using Expansions.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is not ["--detail", .. var rest]) return SideBySide.Run(args);
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(rest);
return 0;
