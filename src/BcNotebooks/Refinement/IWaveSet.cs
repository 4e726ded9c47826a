namespace BcNotebooks;

/// <summary>
/// The sources, receivers and data of one stage of a fit. Each wave takes one solve and is recorded as several signals.
/// The signals of all waves are numbered in one sequence. They are filtered, and sampled at the solver's steps.
/// </summary>
internal interface IWaveSet
{
    /// <summary>One signal in this many is held out: enough to judge a fit by, and little loss to it.</summary>
    const int HeldOutEvery = 7;

    /// <summary>The number of waves.</summary>
    int Count { get; }

    ResamplingFilter Filter { get; }

    /// <summary>The layer that damps the waves above the boundary, if there is one.</summary>
    Sponge? Sponge => null;

    /// <summary>The signals to be matched.</summary>
    double[][] Measured { get; }

    /// <summary>The variance of the noise in a sample before the filter, times the sampling interval.</summary>
    double NoiseDensity { get; }

    /// <summary>How often each signal occurs: twice, if reciprocity has made pairs of them equal.</summary>
    int Repeats => 1;

    /// <summary>Time series in which solvers differ whatever the medium. They are taken out of residuals.</summary>
    double[][] Nuisances => [];

    /// <summary>The weights of rows 0 and 1 of the adjoint wave in the gradient on row 0.</summary>
    (float Own, float Below) TopRowWeights { get; }

    NodeBlock ReceiverNodes { get; }

    Range SignalsOf(int wave);

    /// <summary>Whether a signal is kept out of the fit, to judge it.</summary>
    bool IsHeldOut(int signal);

    /// <summary>The sources and receivers of a forward wave. Its signals can be taken once it has run.</summary>
    (ISources, IReceivers, Func<double[][]> Signals) Forward(int wave, Leapfrog scheme);

    /// <summary>The transpose of the receivers: sources that send these signals back into the medium.</summary>
    ISources AdjointSources(int wave, Leapfrog scheme, double[][] signals);
}
