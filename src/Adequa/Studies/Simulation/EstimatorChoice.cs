namespace Adequa;

/// <summary>How simulated years are turned into estimates. Each is unbiased.</summary>
public enum Estimator
{
    /// <summary>Their mean.</summary>
    Plain,

    /// <summary>Their mean, corrected by how far the same years' shortage of capacity is from its exact mean. An AC network is corrected by its DC form too.</summary>
    Control,

    /// <summary>Each year also has histories with more outages, and states are weighted.</summary>
    Importance,
}

/// <summary>The one estimator of some cases that are simulated together.</summary>
/// <param name="Estimator">Which.</param>
/// <param name="TiltFactors">For importance sampling: see <see cref="Tilt"/>.</param>
internal sealed record EstimatorChoice(Estimator Estimator, IReadOnlyList<Dictionary<string, double>>? TiltFactors = null)
{
    /// <summary>It depends on the models and the seed alone. A fixed number of years is plain unless another is asked for.</summary>
    public static EstimatorChoice For(IReadOnlyList<PreparedStudy> studies, CancellationToken cancellation)
    {
        var (first, asked) = (studies[0], studies[0].Settings.Estimator);
        string? obstacle = studies.Select(ObstacleToWeights).FirstOrDefault(reason => reason is not null);
        if (asked == Estimator.Importance && obstacle is not null)
        {
            throw ProblemList.Refusal(default, $"Importance sampling weighs each state by itself, and cannot be used with {obstacle}.", "Use --estimator control or plain.");
        }

        if (asked is Estimator.Plain or Estimator.Control || (asked is null && first.Settings.Precision is null))
        {
            return new EstimatorChoice(asked ?? Estimator.Plain);
        }

        // Indices that rest on whole events would stay as poor as the few plain years make them.
        var learner = new TiltLearner(first.Demand, first.Grid.Components, first.CreateSampler, first.CreateConsequence(), first.Settings.Seed);
        bool needsEvents = studies.Any(study => study.Grid.Buses.Any(bus => bus.Customers > 0 || bus.Damage.Count > 0));
        if (asked == Estimator.Importance || (obstacle is null && !needsEvents && learner.IsLossRare(cancellation)))
        {
            // A state then has one weight in every case.
            var shared = studies.SelectMany(study => study.Grid.Components.Where(Tilt.CanTilt)).CountBy(component => (component.StreamName, Tilt.ImpairedProbability(component))).ToDictionary();
            var factors = learner.Learn(component => shared[(component.StreamName, Tilt.ImpairedProbability(component))] == studies.Count, cancellation);
            if (factors.Length > 0 || asked is not null)
            {
                return new EstimatorChoice(Estimator.Importance, factors);
            }
        }

        // Cases of one kind are much alike, so the first of each speaks for the rest.
        return new EstimatorChoice(studies.DistinctBy(study => (study.Settings.Network, study.Grid.Stores.Length > 0)).Any(study => ControlChoice.Pays(study, cancellation)) ? Estimator.Control : Estimator.Plain);
    }

    public static EstimatorChoice Transfer(Archive archive, EstimatorChoice? choice)
    {
        var (estimator, factors) = (archive.Value(choice?.Estimator ?? default), choice?.TiltFactors?.ToList() ?? []);
        archive.List(factors, tilt =>
        {
            archive.Map(tilt ??= [], archive.Text, archive.Value);
            return tilt;
        });
        return new EstimatorChoice(estimator, estimator == Estimator.Importance ? factors : null);
    }

    private static string? ObstacleToWeights(PreparedStudy study) =>
        study.Grid.Stores.Length > 0 ? "stored energy"
        : study.Radial is not null ? "switching in a radial network"
        : study.Grid.MustTake.Length > 0 ? "wind that must be taken"
        : study.Settings.Time == TimeModel.Discrete ? "discrete time"
        : null;
}
