using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>Writes the C# declarations of types and members as HTML.</summary>
/// <param name="addressOf">Gives the address of a type's page, or null if it has none.</param>
internal sealed class Signature(Func<Type, string?> addressOf)
{
    /// <summary>The most characters that a declaration may have on one line.</summary>
    private const int Width = 90;

    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(void)] = "void",
        [typeof(object)] = "object",
        [typeof(string)] = "string",
        [typeof(bool)] = "bool",
        [typeof(byte)] = "byte",
        [typeof(char)] = "char",
        [typeof(int)] = "int",
        [typeof(long)] = "long",
        [typeof(float)] = "float",
        [typeof(double)] = "double",
    };

    private readonly NullabilityInfoContext nullability = new();

    public static ParameterInfo[] ParametersOf(MemberInfo member) =>
        (member as MethodBase)?.GetParameters() ?? (member as PropertyInfo)?.GetIndexParameters() ?? [];

    public static string NameOf(Type type) => type.Name.Split('`')[0];

    public string Of(Type type)
    {
        var kind = type switch
        {
            { IsEnum: true } => type.IsDefined(typeof(FlagsAttribute)) ? "[Flags] enum" : "enum",
            { IsInterface: true } => "interface",
            { IsValueType: true } => "struct",
            { IsAbstract: true } => type.IsSealed ? "static class" : "abstract class",
            _ when type.IsSubclassOf(typeof(Delegate)) => "delegate",
            _ => (type.IsSealed ? "sealed " : "") + (IsRecord(type) ? "record" : "class"),
        };
        var parent = type.IsClass && type.BaseType != typeof(object) ? " : " + TypeName(type.BaseType!) : "";
        return $"{Keyword(kind)} <b>{NameOf(type)}</b>{parent}";
    }

    /// <summary>A member as it is declared, or as it looks from the type that it extends.</summary>
    public string Of(ApiMember member, bool asExtended)
    {
        var name = $"<b>{HtmlEncode(member.Name)}</b>";
        var parameters = ParametersOf(member.Info).Select(Parameter).ToList();
        var modifier = member.IsStatic ? Keyword("static") + " " : "";
        bool hasThisParameter = member.Info.IsDefined(typeof(ExtensionAttribute));
        if (hasThisParameter && asExtended)
        {
            parameters.RemoveAt(0);
        }
        else if (hasThisParameter)
        {
            modifier = Keyword("static") + " ";
            parameters[0] = $"{Keyword("this")} {parameters[0]}";
        }
        else if (member.Extends is { } extended && !asExtended)
        {
            name = $"{TypeName(extended)}.{name}";
        }

        return member.Info switch
        {
            ConstructorInfo => WithParameters($"{Keyword("new")} <b>{NameOf(member.Owner)}</b>", parameters),
            MethodInfo method => WithParameters(modifier + Method(method, name), parameters),
            PropertyInfo property => modifier + Property(property, name, parameters),
            FieldInfo field when member.Owner.IsEnum => $"{name} = {field.GetRawConstantValue()}",
            FieldInfo { IsLiteral: true } field => Constant(field, name),
            FieldInfo field => modifier + Field(field, name),
            _ => modifier + name,
        };
    }

    private static string Keyword(string word) => $"<span class=\"keyword\">{word}</span>";

    private static bool IsRecord(Type type) => type.GetMethod("<Clone>$") is not null;

    /// <summary>Adds the parameters on the same line if they fit, or else each on a line of its own.</summary>
    private static string WithParameters(string head, List<string> parameters)
    {
        var line = $"{head}({string.Join(", ", parameters)})";
        return Prose.TextOf(line).Length <= Width ? line : $"{head}(\n    {string.Join(",\n    ", parameters)})";
    }

    private static string Accessors(PropertyInfo property)
    {
        if (property.GetSetMethod() is not { } setter) return "{ get; }";
        bool isInit = setter.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit));
        return isInit ? "{ get; init; }" : "{ get; set; }";
    }

    /// <summary>The names of the elements of all tuples in a declaration, as the compiler lists them.</summary>
    private static Queue<string?> TupleNames(ICustomAttributeProvider declaration)
    {
        var attributes = declaration.GetCustomAttributes(typeof(TupleElementNamesAttribute), inherit: false);
        return new(attributes.Cast<TupleElementNamesAttribute>().SelectMany(names => names.TransformNames));
    }

    private static string? ModifierOf(ParameterInfo parameter) => parameter switch
    {
        _ when parameter.IsDefined(typeof(ParamArrayAttribute)) => "params",
        _ when parameter.IsDefined(typeof(ParamCollectionAttribute)) => "params",
        { IsOut: true } => "out",
        { IsIn: true } => "in",
        { ParameterType.IsByRef: true } => "ref",
        _ => null,
    };

    private static string Literal(object? value, Type type) => value switch
    {
        null => Keyword(type.IsValueType && Nullable.GetUnderlyingType(type) is null ? "default" : "null"),
        bool truth => Keyword(truth ? "true" : "false"),
        string text => HtmlEncode($"\"{text}\""),
        _ when (Nullable.GetUnderlyingType(type) ?? type) is { IsEnum: true } choice =>
            string.Join(" | ", $"{Enum.ToObject(choice, value)}".Split(", ").Select(name => $"{choice.Name}.{name}")),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private string Method(MethodInfo method, string name) =>
        $"{TypeOf(method.ReturnParameter)} {name}{AngleBrackets(TypeNames(method.GetGenericArguments(), null, []))}";

    private string Property(PropertyInfo property, string name, List<string> indices)
    {
        var type = TypeName(property.PropertyType, nullability.Create(property), TupleNames(property));
        var nameOrIndexer = indices is [] ? name : $"<b>this</b>[{string.Join(", ", indices)}]";
        return $"{type} {nameOrIndexer} {Accessors(property)}";
    }

    private string Constant(FieldInfo field, string name) =>
        $"{Keyword("const")} {TypeName(field.FieldType)} {name} = {Literal(field.GetValue(null), field.FieldType)}";

    private string Field(FieldInfo field, string name) =>
        $"{TypeName(field.FieldType, nullability.Create(field), TupleNames(field))} {name}";

    private string Parameter(ParameterInfo parameter)
    {
        var html = $"{TypeOf(parameter)} {parameter.Name}";
        if (ModifierOf(parameter) is { } modifier) html = $"{Keyword(modifier)} {html}";
        if (parameter.HasDefaultValue) html += " = " + Literal(parameter.DefaultValue, parameter.ParameterType);
        return html;
    }

    private string TypeOf(ParameterInfo parameter) =>
        TypeName(parameter.ParameterType, nullability.Create(parameter), TupleNames(parameter));

    private string TypeName(Type type) => TypeName(type, info: null, tupleNames: []);

    /// <summary>A type as C# writes it in a declaration, with a link if it has a page.</summary>
    private string TypeName(Type type, NullabilityInfo? info, Queue<string?> tupleNames)
    {
        if (type.IsByRef) return TypeName(type.GetElementType()!, info, tupleNames);
        if (Nullable.GetUnderlyingType(type) is { } value) return TypeName(value, info, tupleNames) + "?";

        bool isReference = !type.IsValueType && !type.IsGenericParameter;
        var nullable = isReference && info?.ReadState == NullabilityState.Nullable ? "?" : "";
        if (type.IsArray)
        {
            var element = TypeName(type.GetElementType()!, info?.ElementType, tupleNames);
            return $"{element}[{new string(',', type.GetArrayRank() - 1)}]{nullable}";
        }

        var arguments = type.GetGenericArguments();
        if (type.IsValueType && type.IsAssignableTo(typeof(ITuple)))
        {
            // A tuple's own names come before those of the tuples inside it.
            var labels = arguments.Select(_ => tupleNames.TryDequeue(out var label) ? label : null).ToList();
            var items = TypeNames(arguments, info, tupleNames);
            return $"({string.Join(", ", items.Zip(labels, (item, label) => $"{item} {label}".TrimEnd()))})";
        }

        return KeywordOrLink(type) + AngleBrackets(TypeNames(arguments, info, tupleNames)) + nullable;
    }

    private List<string> TypeNames(Type[] types, NullabilityInfo? info, Queue<string?> tupleNames) =>
        [.. types.Select((type, i) => TypeName(type, info?.GenericTypeArguments.ElementAtOrDefault(i), tupleNames))];

    private string KeywordOrLink(Type type)
    {
        if (Keywords.TryGetValue(type, out var word)) return Keyword(word);
        return addressOf(type) is { } address ? $"<a href=\"{address}\">{NameOf(type)}</a>" : NameOf(type);
    }

    private static string AngleBrackets(List<string> types) => types is [] ? "" : $"&lt;{string.Join(", ", types)}&gt;";
}
