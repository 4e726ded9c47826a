namespace BcNotebooks;

/// <summary>
/// The waves of one stage of a fit. Each wave is heard as several signals, and the signals of all waves are numbered
/// in one sequence. They are filtered, and sampled at the solver's steps.
/// </summary>
internal interface IWaveSet
{
    /// <summary>The number of waves.</summary>
    int Count { get; }

    Band Band { get; }

    /// <summary>What damps the waves above the boundary, if anything does.</summary>
    Sponge? Sponge { get; }

    /// <summary>The signals to be matched.</summary>
    double[][] Measured { get; }

    /// <summary>The variance of the noise in a sample of a signal before the filter, times the sampling interval.</summary>
    double NoiseDensity { get; }

    /// <summary>How often each signal occurs: twice, if reciprocity has made pairs of them equal.</summary>
    int Repeats { get; }

    /// <summary>Time courses in which solvers differ whatever the medium. They are left out of the comparison.</summary>
    double[][] Nuisances { get; }

    /// <summary>The shares of rows 0 and 1 of the adjoint wave in the gradient on row 0.</summary>
    (float Own, float Below) SharesOnTop { get; }

    /// <summary>The nodes at which the waves are heard.</summary>
    NodeBlock Listeners { get; }

    Range SignalsOf(int wave);

    /// <summary>Whether a signal is kept out of the fit, to judge it.</summary>
    bool IsHeldOut(int signal);

    /// <summary>What sends a wave and what hears it. The signals can be taken once the wave has run.</summary>
    (ISources Sources, IReceivers Receivers, Func<double[][]> Signals) Send(int wave, Leapfrog scheme);

    /// <summary>The transpose of hearing: sources that send these signals of a wave back into the medium.</summary>
    ISources SendBack(int wave, Leapfrog scheme, double[][] signals);
}
