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

    /// <summary>How the compiler's name for the nested type of an extension block begins.</summary>
    private const string ExtensionBlockPrefix = "<G>$";

    private static readonly string[] Packages =
        ["BcNotebooks", "BcNotebooks.Views", "BcNotebooks.Studies", "BcNotebooks.Interactive"];

    private readonly Dictionary<string, XElement> comments = [];

    private ApiCatalog(List<Assembly> assemblies)
    {
        foreach (var assembly in assemblies)
        {
            var file = XDocument.Load(Path.ChangeExtension(assembly.Location, ".xml"), LoadOptions.PreserveWhitespace);
            foreach (var comment in file.Descendants("member"))
            {
                comments.TryAdd((string)comment.Attribute("name")!, comment);
            }
        }

        Types = [.. assemblies.SelectMany(DeclaredTypes)];
        Members = [.. Types.SelectMany(MembersOf)];
    }

    public List<Type> Types { get; }

    public List<ApiMember> Members { get; }

    /// <summary>Reads the packages as they were last built.</summary>
    public static ApiCatalog Load()
    {
        var context = new FolderContext(Checkout.PackageFolder);
        return new([.. Packages.Select(name => context.LoadFromAssemblyName(new(name)))]);
    }

    /// <summary>The id of a type or member in the file of doc comments, such as "P:BcNotebooks.Axis.Step".</summary>
    public static string IdOf(MemberInfo member)
    {
        if (member is Type type) return "T:" + DottedName(type);

        var kind = member switch { MethodBase => "M", PropertyInfo => "P", EventInfo => "E", _ => "F" };
        var id = $"{kind}:{DottedName(member.DeclaringType!)}.{member.Name.Replace('.', '#')}";
        if (member is MethodInfo { IsGenericMethod: true } generic) id += $"``{generic.GetGenericArguments().Length}";
        var parameters = Signature.ParametersOf(member).Select(parameter => NameInId(parameter.ParameterType)).ToList();
        return parameters is [] ? id : $"{id}({string.Join(',', parameters)})";
    }

    /// <summary>The full name of a type, with a dot and not a plus before a nested one.</summary>
    public static string DottedName(Type type) => type.FullName!.Replace('+', '.');

    public XElement? CommentOf(MemberInfo member) => comments.GetValueOrDefault(IdOf(member));

    /// <summary>The type on whose page a user would look for a member.</summary>
    public Type HomeOf(ApiMember member) => member.Extends is { } type && Types.Contains(type) ? type : member.Owner;

    private static string NameInId(Type type)
    {
        if (type.GetElementType() is { } element)
        {
            if (type.IsByRef) return NameInId(element) + "@";
            var bounds = type.IsSZArray ? "" : string.Join(',', Enumerable.Repeat("0:", type.GetArrayRank()));
            return $"{NameInId(element)}[{bounds}]";
        }

        if (type.IsGenericMethodParameter) return $"``{type.GenericParameterPosition}";
        if (type.IsGenericTypeParameter) return $"`{type.GenericParameterPosition}";
        if (!type.IsGenericType) return DottedName(type);

        var arguments = string.Join(',', type.GetGenericArguments().Select(NameInId));
        return $"{type.Namespace}.{Signature.NameOf(type)}{{{arguments}}}";
    }

    /// <summary>The public types, without those that the compiler adds, whose names hold an angle bracket.</summary>
    private static IEnumerable<Type> DeclaredTypes(Assembly assembly) => assembly.GetExportedTypes()
        .Where(type => !type.FullName!.Contains('<'))
        .OrderBy(type => type.Name, StringComparer.Ordinal);

    /// <summary>The public members that stand in the source, without accessors and what the compiler adds.</summary>
    private static IEnumerable<MemberInfo> DeclaredMembers(Type type) =>
        type.GetMembers(Declared).Where(IsInSource).OrderBy(member => member.MetadataToken);

    private static bool IsInSource(MemberInfo member) => member switch
    {
        Type or FieldInfo { IsSpecialName: true } => false,
        MethodInfo { IsSpecialName: true } when !member.Name.StartsWith("op_", StringComparison.Ordinal) => false,
        _ => !member.IsDefined(typeof(CompilerGeneratedAttribute)),
    };

    private static bool IsExtensionBlock(Type type) =>
        type.Name.StartsWith(ExtensionBlockPrefix, StringComparison.Ordinal);

    /// <summary>The type that a block extends. The compiler notes it as the parameter of a marker method.</summary>
    private static Type ReceiverOf(Type block)
    {
        const BindingFlags Any = Declared | BindingFlags.NonPublic;
        var marker = block.GetNestedTypes(Any)[0].GetMethod("<Extension>$", Any)!;
        return marker.GetParameters()[0].ParameterType;
    }

    /// <summary>The members of a type, and those of its extension blocks.</summary>
    /// <remarks>
    /// The compiler turns an extension block into a nested type, with the members as they were written. It also gives
    /// the class itself a static method that implements each of them. Those methods are left out.
    /// </remarks>
    private IEnumerable<ApiMember> MembersOf(Type type)
    {
        foreach (var member in DeclaredMembers(type).Where(member => !ImplementsBlockMember(member)))
        {
            bool hasThisParameter = member.IsDefined(typeof(ExtensionAttribute));
            yield return new(member, type, hasThisParameter ? Signature.ParametersOf(member)[0].ParameterType : null);
        }

        foreach (var block in type.GetNestedTypes().Where(IsExtensionBlock))
        {
            foreach (var member in DeclaredMembers(block)) yield return new(member, type, ReceiverOf(block));
        }
    }

    /// <summary>Such a method is known by its doc comment, which only points to the member of the block.</summary>
    private bool ImplementsBlockMember(MemberInfo member)
    {
        var inheritsFrom = CommentOf(member)?.Element("inheritdoc")?.Attribute("cref")?.Value ?? "";
        return inheritsFrom.Contains(ExtensionBlockPrefix, StringComparison.Ordinal);
    }

    /// <summary>Loads assemblies from one folder, and leaves those that are not there to the runtime.</summary>
    private sealed class FolderContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name)
        {
            var path = Path.Combine(folder, name.Name + ".dll");
            return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
}
