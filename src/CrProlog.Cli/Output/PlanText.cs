using System.Globalization;

namespace CrProlog.Cli.Output;

/// <summary>How the parts of a plan are written, in all formats.</summary>
internal static class PlanText
{
    public static string Time(double time) => time.ToString("F3", CultureInfo.InvariantCulture);

    public static string Number(double value) =>
        double.IsNaN(value) ? "undefined" : value.ToString("0.###########", CultureInfo.InvariantCulture);

    /// <summary>As in <c>(move r1 dock lab)</c>.</summary>
    public static string Pddl(Term action) =>
        $"({string.Join(' ', action.Arguments.Select(argument => argument.ToString()).Prepend(action.Name))})";

    /// <summary>As in <c>0.000: (move r1 dock lab)  [5.000]</c>.</summary>
    public static string Line(string action, double start, double? duration) =>
        duration is { } length ? $"{Time(start)}: {action}  [{Time(length)}]" : $"{Time(start)}: {action}";
}
