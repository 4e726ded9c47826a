using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>The values that draw themselves when they end a cell.</summary>
internal static class Figures
{
    private static readonly (Type Type, Func<object, Figure> Draw)[] All =
    [
        Entry<Figure>(figure => figure),
        Entry<GenericChart>(Figure.From),
        Entry<Field>(field => field.Plot()),
        Entry<Medium>(MapPlots.Plot),
        Entry<GriddedModel>(MapPlots.Plot),
        Entry<Ring>(RingPlots.Plot),
        Entry<Shapes>(SurveyPlots.Plot),
        Entry<Pulse>(SurveyPlots.Plot),
        Entry<Controls>(SurveyPlots.Plot),
        Entry<Simulation>(MapPlots.Plot),
        Entry<Wave>(MapPlots.Plot),
        Entry<Survey>(survey => survey.Plot()),
        Entry<ShotRecords>(records => records.Plot()),
        Entry<ConvertedShots>(ConversionPlots.Plot),
        Entry<PreparedSurvey>(PreparationPlots.Plot),
        Entry<GramSystem>(InversionPlots.Plot),
        Entry<Solution>(InversionPlots.Plot),
        Entry<Images>(InversionPlots.Plot),
        Entry<RayMap>(rays => rays.Plot()),
        Entry<SpeedMap>(MapPlots.Plot),
        Entry<Reconstruction>(MapPlots.Plot),
        Entry<Correction>(CorrectionPlots.Plot),
        Entry<SecondOpinion>(SecondOpinionPlots.Plot),
        Entry<Refinement>(RefinementPlots.Plot),
        Entry<Score>(ScorePlots.Plot),
        Entry<PaperTest>(PaperPlots.Plot),
    ];

    internal static Type[] Drawable => Array.ConvertAll(All, entry => entry.Type);

    /// <summary>The figure of a value, or null if it has none.</summary>
    internal static Figure? For(object value) =>
        Array.Find(All, entry => entry.Type.IsInstanceOfType(value)).Draw?.Invoke(value);

    private static (Type, Func<object, Figure>) Entry<T>(Func<T, Figure> draw) => (typeof(T), value => draw((T)value));
}
