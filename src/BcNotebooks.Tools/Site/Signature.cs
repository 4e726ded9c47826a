using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>Declarations as C# in HTML. The function gives the address of a type that has a page.</summary>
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
            _ => (type.IsSealed ? "sealed " : "") + (type.GetMethod("<Clone>$") is null ? "class" : "record"),
        };
        var parent = type.IsClass && type.BaseType != typeof(object) ? " : " + Use(type.BaseType!, null, []) : "";
        return $"{Keyword(kind)} <b>{NameOf(type)}</b>{parent}";
    }

    /// <summary>A member as it looks from the type that it extends, or else as it is declared.</summary>
    public string Of(ApiMember member, bool asExtended)
    {
        var (name, parameters) = ($"<b>{HtmlEncode(member.Name)}</b>", ParametersOf(member.Info).Select(Parameter).ToList());
        var modifier = member.IsStatic ? Keyword("static") + " " : "";
        if (member.Info.IsDefined(typeof(ExtensionAttribute)))
        {
            if (asExtended) parameters.RemoveAt(0);
            else (modifier, parameters[0]) = (Keyword("static") + " ", $"{Keyword("this")} {parameters[0]}");
        }
        else if (member.Extends is { } extended && !asExtended)
        {
            name = $"{Use(extended, null, [])}.{name}";
        }

        return member.Info switch
        {
            ConstructorInfo => Call($"{Keyword("new")} <b>{NameOf(member.Owner)}</b>", parameters),
            MethodInfo method => Call(
                $"{modifier}{TypeOf(method.ReturnParameter)} {name}{Arguments(method.GetGenericArguments(), null, [])}",
                parameters),
            PropertyInfo property => $"{modifier}{Use(property.PropertyType, nullability.Create(property), Names(property))} "
                + (parameters is [] ? name : $"<b>this</b>[{string.Join(", ", parameters)}]") + Accessors(property),
            FieldInfo field when member.Owner.IsEnum => $"{name} = {field.GetRawConstantValue()}",
            FieldInfo { IsLiteral: true } field =>
                $"{Keyword("const")} {Use(field.FieldType, null, [])} {name} = {Value(field.GetValue(null), field.FieldType)}",
            FieldInfo field => $"{modifier}{Use(field.FieldType, nullability.Create(field), Names(field))} {name}",
            _ => modifier + name,
        };
    }

    private static string Keyword(string word) => $"<span class=\"keyword\">{word}</span>";

    private static string Call(string head, List<string> parameters) =>
        $"{head}({string.Join(", ", parameters)})" is var line && Prose.TextOf(line).Length <= Width ? line
            : $"{head}(\n    {string.Join(",\n    ", parameters)})";

    private static string Accessors(PropertyInfo property) => " { get; " + (property.GetSetMethod() is not { } setter ? ""
        : setter.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit)) ? "init; " : "set; ") + "}";

    private static Queue<string?> Names(ICustomAttributeProvider place) =>
        new(place.GetCustomAttributes(typeof(TupleElementNamesAttribute), false)
            .Cast<TupleElementNamesAttribute>().SelectMany(names => names.TransformNames));

    private static string Value(object? value, Type type) => value switch
    {
        null => Keyword(type.IsValueType && Nullable.GetUnderlyingType(type) is null ? "default" : "null"),
        bool truth => Keyword(truth ? "true" : "false"),
        string text => HtmlEncode($"\"{text}\""),
        _ when (Nullable.GetUnderlyingType(type) ?? type) is { IsEnum: true } choice =>
            string.Join(" | ", $"{Enum.ToObject(choice, value)}".Split(", ").Select(name => $"{choice.Name}.{name}")),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private string Parameter(ParameterInfo parameter)
    {
        var many = parameter.IsDefined(typeof(ParamArrayAttribute)) || parameter.IsDefined(typeof(ParamCollectionAttribute));
        var modifier = many ? "params" : parameter.IsOut ? "out" : parameter.IsIn ? "in"
            : parameter.ParameterType.IsByRef ? "ref" : null;
        return (modifier is null ? "" : Keyword(modifier) + " ") + $"{TypeOf(parameter)} {parameter.Name}"
            + (parameter.HasDefaultValue ? " = " + Value(parameter.DefaultValue, parameter.ParameterType) : "");
    }

    private string TypeOf(ParameterInfo parameter) =>
        Use(parameter.ParameterType, nullability.Create(parameter), Names(parameter));

    private string Use(Type type, NullabilityInfo? info, Queue<string?> names)
    {
        if (type.IsByRef) return Use(type.GetElementType()!, info, names);
        if (Nullable.GetUnderlyingType(type) is { } value) return Use(value, info, names) + "?";
        var mark = info?.ReadState == NullabilityState.Nullable && !type.IsValueType && !type.IsGenericParameter ? "?" : "";
        if (type.IsArray)
        {
            return $"{Use(type.GetElementType()!, info?.ElementType, names)}[{new string(',', type.GetArrayRank() - 1)}]{mark}";
        }

        if (type.IsValueType && type.IsAssignableTo(typeof(ITuple)))
        {
            var labels = type.GetGenericArguments().Select(_ => names.TryDequeue(out var label) ? label : null).ToList();
            var items = Each(type.GetGenericArguments(), info, names).Zip(labels, (item, label) => $"{item} {label}".TrimEnd());
            return $"({string.Join(", ", items)})";
        }

        var name = Keywords.TryGetValue(type, out var word) ? Keyword(word)
            : addressOf(type) is { } address ? $"<a href=\"{address}\">{NameOf(type)}</a>" : NameOf(type);
        return name + Arguments(type.GetGenericArguments(), info, names) + mark;
    }

    private string Arguments(Type[] types, NullabilityInfo? info, Queue<string?> names) =>
        types is [] ? "" : $"&lt;{string.Join(", ", Each(types, info, names))}&gt;";

    private IEnumerable<string> Each(Type[] types, NullabilityInfo? info, Queue<string?> names) =>
        types.Select((type, i) => Use(type, info?.GenericTypeArguments.ElementAtOrDefault(i), names));
}
