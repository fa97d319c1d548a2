using System.Globalization;
using CrProlog.Actions;
using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>
/// Writes parts of a PDDL task as plans print them, with the objects that their variables stand for at the moment.
/// </summary>
internal sealed class PddlWording(PddlTask task, PddlBinding binding)
{
    // In the order of the operators.
    private const string Signs = "+-*/";

    private readonly Dictionary<int, string> variableNames = [];

    public static string Show(double number) => number.ToString("G12", CultureInfo.InvariantCulture);

    /// <summary>A ground test, as in <c>fuel(truck) >= 5</c>.</summary>
    public static string Show(NumericTest test, Numbers numbers)
    {
        string Text(NumericExpression expression) => expression switch
        {
            NumericConstant constant => Show(constant.Value),
            QuantityValue read => numbers.Names[read.Quantity.Index].ToString(),
            NumericOperation { Operator: <= NumericOperator.Divide } operation =>
                $"({Text(operation.Left)} {Signs[(int)operation.Operator]} {Text(operation.Right)})",
            _ => "the duration",
        };

        if (test.Relation == NumericRelation.HasValue) return $"a value for {Text(test.Expression)}";
        string relation = test.Relation == NumericRelation.AboveZero ? ">" : ">=";
        return test.Expression is NumericOperation { Operator: NumericOperator.Subtract } sides
            ? $"{Text(sides.Left)} {relation} {Text(sides.Right)}"
            : $"{Text(test.Expression)} {relation} 0";
    }

    /// <summary>Lets variables be shown by name while they are unbound.</summary>
    public void Meet(PddlVariable[] variables)
    {
        foreach (PddlVariable variable in variables) variableNames[variable.Slot] = variable.Name;
    }

    public string Show(string name, IEnumerable<PddlArgument> arguments) =>
        string.Join(',', arguments.Select(Show)) is { Length: > 0 } list ? $"{name}({list})" : name;

    public string Show(PddlCondition condition) => condition switch
    {
        PddlAtom atom => (atom.IsPositive ? "" : "-") + Show(atom.Predicate.Name, atom.Arguments),
        PddlEquality equality => $"{Show(equality.Left)} {(equality.IsPositive ? "=" : "!=")} {Show(equality.Right)}",
        PddlComparison { Difference: PddlArithmetic sides } comparison =>
            $"{Show(sides.Left)} {(comparison.Relation == NumericRelation.AboveZero ? ">" : ">=")} {Show(sides.Right)}",
        PddlJunction { Parts: [] } junction => junction.IsAnd ? "true" : "false",
        PddlJunction { Parts: [var only] } => Show(only),
        PddlJunction junction => $"({string.Join(junction.IsAnd ? " and " : " or ", junction.Parts.Select(Show))})",
        _ => Show((PddlQuantifier)condition),
    };

    private string Show(PddlQuantifier quantifier)
    {
        Meet(quantifier.Variables);
        string variables = string.Join(", ", quantifier.Variables.Select(variable => variable.Name));
        return $"{Show(quantifier.Body)} for {(quantifier.IsUniversal ? "all" : "some")} {variables}";
    }

    private string Show(PddlExpression expression) => expression switch
    {
        PddlNumber number => Show(number.Value),
        PddlFunctionValue function => Show(function.Term),
        PddlArithmetic arithmetic =>
            $"({Show(arithmetic.Left)} {Signs[(int)arithmetic.Operator]} {Show(arithmetic.Right)})",
        _ => PddlExpressionReader.Duration,
    };

    private string Show(PddlArgument argument) => binding.ValueOf(argument) is var number and not PddlBinding.Unbound
        ? task.Vocabulary.Objects[number]
        : variableNames[argument.Number];
}
