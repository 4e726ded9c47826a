using System.Reflection;

namespace BcNotebooks.Tools;

/// <summary>The API reference: an index, and a page for each public type with its extension members.</summary>
internal sealed class ApiPages
{
    /// <summary>A page with at least so many members begins with links to them.</summary>
    private const int FewestForLinks = 5;

    private static readonly string[] Sections =
        ["Values", "Constructors", "Static members", "Properties", "Methods", "Extensions"];

    private readonly ApiCatalog api;
    private readonly Signature signature;
    private readonly DocComment comment;

    public ApiPages(ApiCatalog catalog)
    {
        api = catalog;
        signature = new(type => api.Types.Contains(type) ? AddressOf(type) : null);
        var typeLinks = api.Types.Select(type => (ApiCatalog.IdOf(type), Link(type)));
        var memberLinks = api.Members.Select(member => (ApiCatalog.IdOf(member.Info), Link(member)));
        comment = new(typeLinks.Concat(memberLinks).ToDictionary());

        var pages = api.Types.ToDictionary(type => type, Page);
        var packages = api.Types.GroupBy(type => type.Assembly).ToList();
        Chapters = [.. packages.Select(ChapterOf)];
        Index = new("api/index.html", "API", $"""
            <h1>API reference</h1>
            <p>The public types of each package. A type's page has all that you can call on it, extension members
            included. For the steps of the method in their order, begin with {Link(typeof(Reconstruction))}.</p>
            {string.Concat(packages.Select(Contents))}
            """)
        { SearchedText = "The public types of each package." };
        All = [Index, .. pages.Values];

        Chapter ChapterOf(IGrouping<Assembly, Type> package) => new(
            package.Key.GetName().Name!, [.. package.Where(type => !OnlyExtends(type)).Select(type => pages[type])]);
    }

    public SitePage Index { get; }

    public IReadOnlyList<Chapter> Chapters { get; }

    public IReadOnlyList<SitePage> All { get; }

    private static string PathOf(Type type) => $"api/{ApiCatalog.DottedName(type).Replace('`', '-')}.html";

    private static string AddressOf(Type type) => SitePage.AddressOf(PathOf(type));

    private static string Link(Type type) => $"<a href=\"{AddressOf(type)}\"><code>{Signature.NameOf(type)}</code></a>";

    private static Type? ResultOf(ApiMember member) =>
        (member.Info as MethodInfo)?.ReturnType ?? (member.Info as PropertyInfo)?.PropertyType;

    private string Link(ApiMember member) => $"<a href=\"{AddressOf(api.HomeOf(member))}#{member.Name}\">"
        + $"<code>{Signature.NameOf(api.HomeOf(member))}.{member.Name}</code></a>";

    /// <summary>Whether all members of a class are shown on the pages of the types that they extend.</summary>
    private bool OnlyExtends(Type type) =>
        api.Members.Any(member => member.Owner == type) && !api.Members.Any(member => api.HomeOf(member) == type);

    /// <summary>The part of the index that lists one package.</summary>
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
        var members = api.Members.Where(member => member.Owner == type || api.HomeOf(member) == type);
        var sections = members.GroupBy(member => member.Name)
            .GroupBy(overloads => SectionTitle(overloads.First(), type))
            .OrderBy(section => Array.IndexOf(Sections, section.Key)).ToList();
        var links = sections.SelectMany(section => section)
            .Select(overloads => $"<a href=\"#{overloads.Key}\">{overloads.Key}</a> ").ToList();
        var producers = api.Members.Where(member => ResultOf(member) == type && api.HomeOf(member) != type);
        var sources = string.Join(", ", producers.Select(Link).Distinct());
        return new(PathOf(type), "API", $"""
            <p class="origin">Package {type.Assembly.GetName().Name}</p><h1>{Signature.NameOf(type)}</h1>
            {comment.Whole(api.CommentOf(type), withParameters: false)}
            <div class="csharp"><pre>{signature.Of(type)}</pre></div>
            {(sources == "" ? "" : $"<p>You get one from {sources}.</p>")}
            {(links.Count < FewestForLinks ? "" : $"<p class=\"members\">{string.Concat(links)}</p>")}
            {string.Concat(sections.Select(section => Section(section.Key, section, type)))}
            """)
        { IsSearched = !OnlyExtends(type) };
    }

    private string Section(string title, IEnumerable<IGrouping<string, ApiMember>> members, Type page)
    {
        var html = $"<h2 id=\"{title.ToLowerInvariant().Replace(' ', '-')}\">{title}</h2>";
        foreach (var overloads in members)
        {
            var descriptions = string.Concat(overloads.Select(member => Describe(member, page)));
            html += $"<section><h3 id=\"{overloads.Key}\">{overloads.Key}</h3>{descriptions}</section>\n";
        }

        return html;
    }

    private string SectionTitle(ApiMember member, Type page) => member switch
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
        bool isExtension = member.Owner != page;
        var html = $"<div class=\"csharp\"><pre>{signature.Of(member, asExtended: isExtension)}</pre></div>"
            + comment.Whole(api.CommentOf(member.Info));
        if (!isExtension) return html;

        var package = member.Owner.Assembly == page.Assembly ? "" : $", in {member.Owner.Namespace}";
        return html + $"<p class=\"origin\">An extension from {Link(member.Owner)}{package}.</p>";
    }
}
