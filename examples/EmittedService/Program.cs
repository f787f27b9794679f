// A reserving service with no dependency: Reserve.cs was written by the command in its header.
// Each line of input is: name, level, mean claim count, claim shape, claim rate.
//     dotnet run -c Release --project examples/EmittedService < examples/data/portfolios.csv
using System;
using System.Globalization;
using Reserving;

while (Console.ReadLine() is { } line)
{
    var row = line.Split(',');

    // What cannot be read becomes NaN, as the result does for any value outside its domain.
    double Field(int field) => row.Length == 5 && double.TryParse(row[field], CultureInfo.InvariantCulture, out var x) ? x : double.NaN;

    var amount = Reserve.Evaluate(p: Field(1), lam: Field(2), a: Field(3), b: Field(4));
    Console.WriteLine(double.IsNaN(amount) ? $"{row[0]},invalid" : FormattableString.Invariant($"{row[0]},{amount}"));
}
