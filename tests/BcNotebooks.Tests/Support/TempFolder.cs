namespace BcNotebooks.Tests;

/// <summary>A folder that goes with its test. Its name has spaces, as users' folders do.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("bc notebooks ").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
