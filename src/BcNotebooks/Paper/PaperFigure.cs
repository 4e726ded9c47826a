namespace BcNotebooks;

/// <summary>A number that the paper publishes, beside ours.</summary>
/// <param name="Quantity">What is measured.</param>
/// <param name="Published">The paper's value.</param>
/// <param name="Ours">Our value. A condition number is infinite if the Gram matrix is not positive definite.</param>
public sealed record PaperFigure(string Quantity, double Published, double Ours);
