using System.Text.RegularExpressions;

namespace BcNotebooks.Tools;

/// <summary>The public address of the repository. Only the one who publishes the site knows it.</summary>
internal sealed partial class Repository
{
    public Repository(string address) => Address = PublicAddress().IsMatch(address)
        ? address
        : throw new InputException(
            "The address of the repository must have the form https://HOST/PATH, with no user name and no password.");

    public string Address { get; }

    public string WithCloneCommands(string markdown) =>
        CloneComment().Replace(markdown, $"```sh\ngit clone {Address} BcNotebooks\ncd BcNotebooks\n```");

    // Stands in a Markdown file where the commands belong. A reader of the rendered file does not see it.
    [GeneratedRegex("^<!-- git clone -->", RegexOptions.Multiline)]
    private static partial Regex CloneComment();

    // None of these characters needs quoting, in a shell or in HTML.
    [GeneratedRegex(@"^https?://[\w.:-]+/[\w.~%+/-]+\z")]
    private static partial Regex PublicAddress();
}
