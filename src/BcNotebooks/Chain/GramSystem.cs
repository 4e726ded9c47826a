namespace BcNotebooks;

public sealed partial class GramSystem
{
    /// <summary>Short for <c>GramSystem.From(survey.Prepare())</c>.</summary>
    public static GramSystem From(Survey survey, CancellationToken cancellation = default)
    {
        InversionCost.RequireRoom(survey.Shapes.RowCount, survey.Shifts);
        return From(survey.Prepare(cancellation: cancellation), cancellation);
    }
}
