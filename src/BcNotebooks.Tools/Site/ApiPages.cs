using System.Reflection;

namespace BcNotebooks.Tools;

/// <summary>A page for each public type, which also shows the members that other classes add to it, and a list of them.</summary>
internal sealed class ApiPages
{
    private static readonly string[] Sections =
        ["Values", "Constructors", "Static members", "Properties", "Methods", "Extensions"];

    private readonly ApiCatalog api;
    private readonly Signature signature;
    private readonly DocComment comment;

    public ApiPages(ApiCatalog catalog)
    {
        api = catalog;
        signature = new(type => api.Types.Contains(type) ? AddressOf(type) : null);
        comment = new(api.Types.Select(type => (ApiCatalog.IdOf(type), Link(type)))
            .Concat(api.Members.Select(member => (ApiCatalog.IdOf(member.Info), Link(member)))).ToDictionary());
        var pages = api.Types.ToDictionary(type => type, Page);
        var packages = api.Types.GroupBy(type => type.Assembly).ToList();
        Chapters = [.. packages.Select(package => new Chapter(
            package.Key.GetName().Name!, [.. package.Where(type => !OnlyExtends(type)).Select(type => pages[type])]))];
        Index = new("api/index.html", "API", $"""
            <h1>API reference</h1>
            <p>The public types of each package. A type's page has all that you can call on it, extension members included.
            For the steps of the method in their order, begin with {Link(typeof(Reconstruction))}.</p>
            {string.Concat(packages.Select(Contents))}
            """)
        { SearchedText = "The public types of each package." };
        All = [Index, .. pages.Values];
    }

    public SitePage Index { get; }

    public IReadOnlyList<Chapter> Chapters { get; }

    public IReadOnlyList<SitePage> All { get; }

    private static string PathOf(Type type) => $"api/{type.FullName!.Replace('+', '.').Replace('`', '-')}.html";

    private static string AddressOf(Type type) => SitePage.AddressOf(PathOf(type));

    private static string Link(Type type) => $"<a href=\"{AddressOf(type)}\"><code>{Signature.NameOf(type)}</code></a>";

    private static Type? ResultOf(ApiMember member) =>
        (member.Info as MethodInfo)?.ReturnType ?? (member.Info as PropertyInfo)?.PropertyType;

    private string Link(ApiMember member) => $"<a href=\"{AddressOf(api.HomeOf(member))}#{member.Name}\">"
        + $"<code>{Signature.NameOf(api.HomeOf(member))}.{member.Name}</code></a>";

    private bool OnlyExtends(Type type) =>
        api.Members.Any(member => member.Owner == type) && !api.Members.Any(member => api.HomeOf(member) == type);

    private string Contents(IGrouping<Assembly, Type> package)
    {
        var rows = package.Where(type => !OnlyExtends(type))
            .Select(type => $"<dt>{Link(type)}</dt><dd>{comment.Summary(api.CommentOf(type))}</dd>");
        var others = string.Join(", ", package.Where(OnlyExtends).Select(Link));
        return $"""
            <h2 id="{package.Key.GetName().Name}">{package.Key.GetName().Name}</h2>
            <p>{package.Key.GetCustomAttribute<AssemblyDescriptionAttribute>()?.Description}</p>
            <dl class="types">{string.Concat(rows)}</dl>
            {(others == "" ? "" : $"<p class=\"origin\">Classes that only extend other types: {others}.</p>")}
            """;
    }

    private SitePage Page(Type type)
    {
        var sections = api.Members.Where(member => member.Owner == type || api.HomeOf(member) == type)
            .GroupBy(member => member.Name).GroupBy(overloads => SectionOf(overloads.First(), type))
            .OrderBy(section => Array.IndexOf(Sections, section.Key)).ToList();
        var names = sections.SelectMany(section => section)
            .Select(overloads => $"<a href=\"#{overloads.Key}\">{overloads.Key}</a> ").ToList();
        var sources = string.Join(", ", api.Members
            .Where(member => ResultOf(member) == type && api.HomeOf(member) != type).Select(Link).Distinct());
        var members = sections.Select(section =>
            $"<h2 id=\"{section.Key.ToLowerInvariant().Replace(' ', '-')}\">{section.Key}</h2>"
            + string.Concat(section.Select(overloads => $"<section><h3 id=\"{overloads.Key}\">{overloads.Key}</h3>"
                + string.Concat(overloads.Select(member => Describe(member, type))) + "</section>\n")));
        return new(PathOf(type), "API", $"""
            <p class="origin">Package {type.Assembly.GetName().Name}</p><h1>{Signature.NameOf(type)}</h1>
            {comment.Whole(api.CommentOf(type), withParameters: false)}
            <div class="csharp"><pre>{signature.Of(type)}</pre></div>
            {(sources == "" ? "" : $"<p>You get one from {sources}.</p>")}
            {(names.Count < 5 ? "" : $"<p class=\"members\">{string.Concat(names)}</p>")}
            {string.Concat(members)}
            """)
        { IsSearched = !OnlyExtends(type) };
    }

    private string SectionOf(ApiMember member, Type page) => member switch
    {
        _ when api.HomeOf(member) != page => "Extensions",
        { Info: FieldInfo, Owner.IsEnum: true } => "Values",
        { Info: ConstructorInfo } => "Constructors",
        { IsStatic: true } => "Static members",
        { Info: MethodInfo } => "Methods",
        _ => "Properties",
    };

    private string Describe(ApiMember member, Type page)
    {
        var package = member.Owner.Assembly == page.Assembly ? "" : $", in {member.Owner.Namespace}";
        var origin = member.Owner == page ? "" : $"<p class=\"origin\">An extension from {Link(member.Owner)}{package}.</p>";
        return $"<div class=\"csharp\"><pre>{signature.Of(member, asExtended: member.Owner != page)}</pre></div>"
            + comment.Whole(api.CommentOf(member.Info)) + origin;
    }
}
