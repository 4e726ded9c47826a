namespace BcNotebooks;

/// <summary>
/// An argument or a file cannot be used. The message names the cause and, where there is one, the cure.
/// </summary>
public sealed class InputException(string message, Exception? innerException = null)
    : Exception(message, innerException);
