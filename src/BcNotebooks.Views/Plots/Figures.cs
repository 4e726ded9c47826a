using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>The values that draw themselves.</summary>
internal static class Figures
{
    internal static Type[] Drawable { get; } =
    [
        typeof(Figure), typeof(GenericChart), typeof(Field), typeof(Medium), typeof(Shapes), typeof(Pulse), typeof(Controls),
        typeof(Simulation), typeof(Wave), typeof(Survey), typeof(GramSystem), typeof(Solution), typeof(Images), typeof(RayMap),
        typeof(SpeedMap), typeof(Reconstruction), typeof(Score), typeof(PaperTest), typeof(GriddedModel),
        typeof(Refinement), typeof(PreparedSurvey), typeof(ConvertedShots), typeof(ShotRecords), typeof(Correction),
        typeof(SecondOpinion), typeof(Ring),
    ];

    internal static Figure? For(object value) => value switch
    {
        Figure figure => figure,
        GenericChart chart => Figure.From(chart),
        Field field => field.Plot(),
        Medium medium => medium.Plot(),
        Ring ring => ring.Plot(),
        Shapes shapes => shapes.Plot(),
        Pulse pulse => pulse.Plot(),
        Controls controls => controls.Plot(),
        Simulation simulation => simulation.Plot(),
        Wave wave => wave.Plot(),
        Survey survey => survey.Plot(),
        ShotRecords records => records.Plot(),
        PreparedSurvey prepared => prepared.Plot(),
        ConvertedShots converted => converted.Plot(),
        GramSystem gram => gram.Plot(),
        Solution solution => solution.Plot(),
        Images images => images.Plot(),
        RayMap rays => rays.Plot(),
        SpeedMap speed => speed.Plot(),
        Reconstruction reconstruction => reconstruction.Plot(),
        Correction correction => correction.Plot(),
        SecondOpinion opinion => opinion.Plot(),
        Refinement refinement => refinement.Plot(),
        Score score => score.Plot(),
        PaperTest test => test.Plot(),
        _ => null,
    };
}
