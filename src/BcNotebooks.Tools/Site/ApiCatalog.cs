using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using System.Xml.Linq;

namespace BcNotebooks.Tools;

/// <summary>A public member, the class that declares it, and the type that it extends, if any.</summary>
internal sealed record ApiMember(MemberInfo Info, Type Owner, Type? Extends)
{
    public string Name => Info is ConstructorInfo ? "new" : Info.Name;

    /// <summary>Whether it is called on a type, and not on a value.</summary>
    public bool IsStatic => Info switch
    {
        MethodInfo method => method.IsStatic && !method.IsDefined(typeof(ExtensionAttribute)),
        PropertyInfo property => property.GetAccessors()[0].IsStatic,
        FieldInfo constant => constant.IsStatic,
        _ => Info is ConstructorInfo,
    };
}

/// <summary>The public types and members of the built packages, and their doc comments.</summary>
internal sealed class ApiCatalog
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private static readonly string[] Packages =
        ["BcNotebooks", "BcNotebooks.Views", "BcNotebooks.Studies", "BcNotebooks.Interactive"];

    private readonly Dictionary<string, XElement> comments;

    private ApiCatalog(List<Assembly> assemblies)
    {
        comments = assemblies
            .SelectMany(assembly => XDocument
                .Load(Path.ChangeExtension(assembly.Location, ".xml"), LoadOptions.PreserveWhitespace).Descendants("member"))
            .DistinctBy(member => (string)member.Attribute("name")!).ToDictionary(member => (string)member.Attribute("name")!);
        Types = [.. assemblies.SelectMany(assembly => assembly.GetExportedTypes()
            .Where(type => !type.FullName!.Contains('<')).OrderBy(type => type.Name, StringComparer.Ordinal))];
        Members = [.. Types.SelectMany(MembersOf)];
    }

    public List<Type> Types { get; }

    public List<ApiMember> Members { get; }

    /// <summary>Reads the output of BcNotebooks.Interactive, which alone has the four with all that they refer to.</summary>
    public static ApiCatalog Load()
    {
        var metadata = typeof(ApiCatalog).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>();
        var folder = Path.GetFullPath(metadata.Single(item => item.Key == "Packages").Value!, Checkout.Root);
        var context = new FolderContext(folder);
        return new([.. Packages.Select(name => context.LoadFromAssemblyName(new(name)))]);
    }

    /// <summary>The name by which doc comments know a type or member.</summary>
    public static string IdOf(MemberInfo member)
    {
        if (member is Type type) return "T:" + type.FullName!.Replace('+', '.');
        var parameters = Signature.ParametersOf(member);
        return (member switch { MethodBase => "M", PropertyInfo => "P", EventInfo => "E", _ => "F" })
            + $"{IdOf(member.DeclaringType!)[1..]}.{member.Name.Replace('.', '#')}"
            + (member is MethodInfo { IsGenericMethod: true } generic ? $"``{generic.GetGenericArguments().Length}" : "")
            + (parameters is [] ? "" : $"({string.Join(',', parameters.Select(one => InId(one.ParameterType)))})");
    }

    public XElement? CommentOf(MemberInfo member) => comments.GetValueOrDefault(IdOf(member));

    /// <summary>The type on whose page a user would look for a member.</summary>
    public Type HomeOf(ApiMember member) => member.Extends is { } type && Types.Contains(type) ? type : member.Owner;

    private static string InId(Type type) => type switch
    {
        { IsByRef: true } => InId(type.GetElementType()!) + "@",
        { IsSZArray: true } => InId(type.GetElementType()!) + "[]",
        { IsArray: true } => $"{InId(type.GetElementType()!)}[{string.Join(',', Enumerable.Repeat("0:", type.GetArrayRank()))}]",
        { IsGenericParameter: true } => $"{(type.IsGenericMethodParameter ? "``" : "`")}{type.GenericParameterPosition}",
        { IsGenericType: true } =>
            $"{type.Namespace}.{type.Name.Split('`')[0]}{{{string.Join(',', type.GetGenericArguments().Select(InId))}}}",
        _ => type.FullName!.Replace('+', '.'),
    };

    private static IEnumerable<MemberInfo> Written(Type type) => type.GetMembers(Declared).Where(member => member switch
    {
        Type or FieldInfo { IsSpecialName: true } => false,
        MethodInfo { IsSpecialName: true } when !member.Name.StartsWith("op_", StringComparison.Ordinal) => false,
        _ => !member.IsDefined(typeof(CompilerGeneratedAttribute)),
    }).OrderBy(member => member.MetadataToken);

    // An extension block becomes a nested type <G>$…, with the members as they were written and a marker whose parameter is the
    // receiver. The class itself gets a static twin of each member, whose comment only points to the nested one.
    private IEnumerable<ApiMember> MembersOf(Type type)
    {
        foreach (var member in Written(type).Where(member => !IsTwin(member)))
        {
            var extends = member.IsDefined(typeof(ExtensionAttribute)) ? Signature.ParametersOf(member)[0].ParameterType : null;
            yield return new(member, type, extends);
        }

        foreach (var block in type.GetNestedTypes().Where(nested => nested.Name.StartsWith("<G>$", StringComparison.Ordinal)))
        {
            var marker = block.GetNestedTypes(Declared | BindingFlags.NonPublic)[0]
                .GetMethod("<Extension>$", Declared | BindingFlags.NonPublic)!;
            foreach (var member in Written(block)) yield return new(member, type, marker.GetParameters()[0].ParameterType);
        }
    }

    private bool IsTwin(MemberInfo member) =>
        CommentOf(member)?.Element("inheritdoc")?.Attribute("cref")?.Value.Contains("<G>$", StringComparison.Ordinal) == true;

    private sealed class FolderContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            Path.Combine(folder, name.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
