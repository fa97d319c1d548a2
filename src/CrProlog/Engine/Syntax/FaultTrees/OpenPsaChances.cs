using System.Globalization;

namespace CrProlog.Syntax;

/// <summary>Evaluates the probability of a basic event: a number, a parameter or an exponential law.</summary>
/// <param name="parameters">Their definitions, by name.</param>
/// <param name="resolve">Finds the definition that a reference means.</param>
/// <param name="constantOf">The value that the caller gave a constant, as text; null if none.</param>
internal sealed class OpenPsaChances(Dictionary<string, XmlElement> parameters,
    Func<XmlElement, Dictionary<string, XmlElement>, XmlElement> resolve, Func<string, string?> constantOf)
{
    private const string MissionTime = "mission_time";
    private const int DeepestNesting = 200;

    // Below this, subtracting an exponential from 1 loses more digits than the series does.
    private const double SmallExposure = 1e-5;

    private readonly Dictionary<XmlElement, Quantity> known = [];

    public double Of(XmlElement expression)
    {
        double chance = Evaluate(expression, depth: 0).Value;
        return chance <= 1
            ? chance
            : throw expression.Bad(string.Create(CultureInfo.InvariantCulture,
                $"{chance} is no probability, since it is above 1"));
    }

    private static double Number(XmlElement element, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) &&
            double.IsFinite(value) && value >= 0
            ? value
            : throw element.Bad($"expected a number that is not negative, such as 0.01 or 1e-6, but found '{text}'");

    private Quantity Evaluate(XmlElement expression, int depth)
    {
        if (depth > DeepestNesting) throw expression.Bad("a parameter is defined in terms of itself");
        if (known.TryGetValue(expression, out Quantity quantity)) return quantity;
        return known[expression] = expression.Tag switch
        {
            "float" or "int" => new Quantity(Number(expression, expression.Required("value")), Unit: null),
            "parameter" => OfParameter(resolve(expression, parameters), depth),
            "exponential" => OfExponential(expression, depth),
            "system-mission-time" => constantOf(MissionTime) is { } hours
                ? new Quantity(Number(expression, hours), expression.Optional("unit") ?? "hours")
                : throw expression.Bad($"<{expression.Tag}> has no value in the model; give one, as in -c {MissionTime}=8760"),
            _ => throw expression.Unsupported("a probability is a <float>, a <parameter> or an <exponential>"),
        };
    }

    private Quantity OfParameter(XmlElement definition, int depth)
    {
        Quantity quantity = Evaluate(definition.Only("expression"), depth + 1);
        return quantity with { Unit = definition.Optional("unit") ?? quantity.Unit };
    }

    private Quantity OfExponential(XmlElement law, int depth)
    {
        if (law.Content is not [var first, var second]) throw law.Bad("<exponential> takes a failure rate and a time");
        Quantity rate = Evaluate(first, depth + 1);
        Quantity time = Evaluate(second, depth + 1);
        if (rate.Unit == "fit" ||
            (rate.Unit is "hours-1" or "years-1" && time.Unit is "hours" or "years" && rate.Unit != $"{time.Unit}-1"))
            throw law.Bad($"the rate is in {rate.Unit} and the time in {time.Unit ?? "no unit"}, and units are not converted");
        double exposure = rate.Value * time.Value;
        return new Quantity(exposure < SmallExposure ? exposure * (1 - exposure / 2) : 1 - Math.Exp(-exposure),
            Unit: null);
    }

    private readonly record struct Quantity(double Value, string? Unit);
}
