package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.filter.Estimator;
import io.risktrack.filter.Filter;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.benes.BenesFilter;
import io.risktrack.filter.chain.ChainFilter;
import io.risktrack.filter.kalman.Approximation;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.filter.kalman.RiccatiEstimator;
import io.risktrack.filter.mixture.AnyPrior;
import io.risktrack.filter.mixture.GaussianSum;
import io.risktrack.filter.particle.ParticleEstimator;
import io.risktrack.filter.particle.ParticleOptions;
import io.risktrack.filter.volterra.VolterraFilter;
import io.risktrack.formats.InputException;
import io.risktrack.math.Gaussian;
import io.risktrack.math.NumericalFailure;
import io.risktrack.motion.Diffusion;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.MarkovChain;
import io.risktrack.motion.Motion;
import io.risktrack.motion.Switching;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.IntegratedSensor;
import io.risktrack.sensor.Locus;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The built-in filters, and what each cannot be combined with. */
final class FilterTypes implements Plugin {
  static final Set<String> WITHOUT_THETA_NOW =
      Set.of(
          "kalman",
          "central-difference",
          "range-bank",
          "imm",
          "non-gaussian-prior",
          "volterra",
          "benes",
          "hmm");

  @Override
  public void register(Types types) {
    types.filter(
        "kalman",
        List.of(),
        (filter, parts) ->
            each(gaussian(filter, parts), space -> KalmanFilters.of(space, parts.constraint())));
    types.filter(
        "central-difference",
        List.of(),
        (filter, parts) ->
            constrained(
                gaussian(filter, parts),
                parts,
                space -> new RiccatiEstimator(space, Approximation.CENTRAL_DIFFERENCE)));
    types.filter(
        "particle",
        List.of("particles", "estimate", "proposal", "resample_below", "regularise"),
        FilterTypes::particle);
    types.filter(
        "range-bank",
        List.of(),
        (filter, parts) ->
            each(bank(filter, parts), space -> GaussianSum.filter(space, parts.constraint())));
    types.filter(
        "imm",
        List.of(),
        (filter, parts) ->
            each(bank(filter, parts), space -> GaussianSum.filter(space, parts.constraint())));
    types.filter("non-gaussian-prior", List.of(), FilterTypes::anyPrior);
    types.filter("volterra", List.of("window"), FilterTypes::volterra);
    types.filter("benes", List.of(), FilterTypes::benes);
    types.filter("hmm", List.of(), FilterTypes::hmm);
  }

  /** The filter for a model that names none. */
  static String usualFor(Parts parts) {
    if (parts.dynamics() instanceof MarkovChain) {
      return "hmm";
    } else if (parts.dynamics() instanceof GaussianProcess) {
      return "volterra";
    } else if (parts.dynamics() instanceof Diffusion) {
      return "benes";
    } else if (parts.dynamics() instanceof Switching) {
      return "imm";
    } else if (parts.prior() instanceof FirstMeasurement first) {
      return first.range() == null ? "kalman" : "range-bank";
    }
    return isGaussian(parts.prior()) ? "kalman" : "non-gaussian-prior";
  }

  private static boolean isGaussian(@Nullable Prior prior) {
    return prior instanceof Prior.Mixture mixture && mixture.parts().size() == 1;
  }

  private static InputException mismatch(Setting filter, Parts parts, String what) {
    return filter.error("cannot take this model's " + what + ". Use type: " + usualFor(parts));
  }

  private static Supplier<Filter> each(StateSpace space, Function<StateSpace, Filter> make) {
    return () -> make.apply(space);
  }

  private static Supplier<Filter> constrained(
      StateSpace space, Parts parts, Function<StateSpace, Estimator> make) {
    return () -> space.filter(make.apply(space), parts.constraint());
  }

  private static StateSpace oneMode(Setting filter, Parts parts) {
    return parts
        .space()
        .filter(space -> parts.dynamics() instanceof Motion)
        .orElseThrow(() -> mismatch(filter, parts, "motion"));
  }

  private static StateSpace gaussian(Setting filter, Parts parts) {
    StateSpace space = oneMode(filter, parts);
    if (!isGaussian(space.prior()) && !(space.prior() instanceof FirstMeasurement)) {
      throw mismatch(filter, parts, "prior");
    }
    requireStart(parts, false);
    return space;
  }

  private static StateSpace bank(Setting filter, Parts parts) {
    StateSpace space = parts.space().orElseThrow(() -> mismatch(filter, parts, "motion"));
    filter.require(
        space.prior() instanceof Prior.Mixture || space.prior() instanceof FirstMeasurement,
        "needs a first-measurement, gaussian or mixture prior. For points or a box, use type:"
            + " non-gaussian-prior");
    requireStart(parts, true);
    return space;
  }

  /** Refuses a model whose tracks could never start. */
  private static void requireStart(Parts parts, boolean bank) {
    if (parts.prior() instanceof FirstMeasurement first) {
      List<Station> planar = parts.stations().all().stream().filter(Station::isPlaced).toList();
      Setting prior = parts.file().get("prior");
      prior.require(
          !planar.isEmpty(),
          "of type first-measurement needs a sensor that sees where the target is, such as a"
              + " position, bearing or range sensor. Use type: gaussian");
      boolean fixes =
          planar.stream()
              .anyMatch(
                  station ->
                      station.locus() != Locus.LINE
                          || (station.isSpatial() && parts.stations().areSeveral()));
      prior.require(
          fixes || !bank || first.range() != null,
          "has no \"range\", which a start from one bearing needs, as in: prior: {type:"
              + " first-measurement, range: [1000, 25000]}");
    }
  }

  private static Supplier<Filter> particle(Setting filter, Parts parts) {
    oneMode(filter, parts);
    Setting proposal = filter.get("proposal");
    String kind = proposal.choice(List.of("bootstrap", "optimal", "linearised"));
    proposal.require(
        !kind.equals("optimal") || areLinear(parts),
        "can be optimal only if every sensor is linear. Use linearised");
    Setting below = filter.get("resample_below");
    below.require(below.positive(0.5) <= 1, "is a share of the cloud, so it must be at most 1");
    boolean kinematic = parts.stations().all().stream().anyMatch(Station::isPlaced);
    ParticleOptions options =
        new ParticleOptions(
            filter.get("particles").count(2, ParticleOptions.MOST_PARTICLES, 2000),
            filter.get("estimate").choice(List.of("filtered", "predicted")).equals("predicted"),
            !kind.equals("bootstrap"),
            below.positive(0.5),
            filter.get("regularise").atLeastZero(kinematic ? 1 : 0));
    return constrained(bank(filter, parts), parts, space -> new ParticleEstimator(space, options));
  }

  private static boolean areLinear(Parts parts) {
    return parts.stations().instruments().stream()
        .allMatch(instrument -> instrument.sensor().isLinear());
  }

  private static void refuseOnSensors(Parts parts, String filter, String... keys) {
    for (Station station : parts.stations().all()) {
      Setting sensor = parts.file().get("sensors").get(station.name());
      for (String key : keys) {
        sensor
            .get(key)
            .require(
                switch (key) {
                  case "record_sigma" -> !station.calibration().recordSigma();
                  case "travel_time" -> !sensor.get(key).flag(false);
                  default -> !sensor.get(key).isPresent();
                },
                "is not supported by the "
                    + filter
                    + " filter, whose recursion has no place for it. Remove it");
      }
    }
  }

  private static void refuseConstraint(Parts parts, String filter, String reason) {
    parts
        .file()
        .get("constraint")
        .require(
            parts.constraint() == null,
            "is not supported by the " + filter + " filter: " + reason + ". Remove it");
  }

  private static Supplier<Filter> anyPrior(Setting filter, Parts parts) {
    StateSpace space = oneMode(filter, parts);
    filter.require(
        !(space.prior() instanceof FirstMeasurement),
        "needs a gaussian, mixture, points or uniform prior");
    filter.require(
        space.mode(0).isLinear() && areLinear(parts),
        "is exact only for linear motion and sensors. Use type: particle or range-bank, with a"
            + " mixture prior");
    refuseOnSensors(parts, "non-gaussian-prior", "bias", "tails");
    return constrained(space, parts, AnyPrior::of);
  }

  private static Supplier<Filter> volterra(Setting filter, Parts parts) {
    if (!(parts.dynamics() instanceof GaussianProcess signal)) {
      throw mismatch(filter, parts, "motion");
    }
    filter.require(areLinear(parts), "needs every sensor to be linear");
    refuseOnSensors(parts, "volterra", "bias", "tails", "record_sigma");
    refuseConstraint(
        parts,
        "volterra",
        "the worst-case cost is carried by a Markov state, and a gaussian-process has none");
    int window = filter.get("window").count(1, VolterraFilter.MOST_PIVOTS / 2, 64);
    return () -> new VolterraFilter(signal, parts.stations().instruments(), parts.risk(), window);
  }

  private static Supplier<Filter> benes(Setting filter, Parts parts) {
    if (!(parts.dynamics() instanceof Diffusion motion)) {
      throw mismatch(filter, parts, "motion");
    }
    IntegratedSensor sensor =
        IntegratedSensor.sole(parts.stations().instruments())
            .orElseThrow(
                () ->
                    parts
                        .file()
                        .get("sensors")
                        .error(
                            "must be one integrated sensor for the benes filter. It may have"
                                + " several fields"));
    refuseOnSensors(parts, "benes", "bias", "tails", "gate", "record_sigma");
    refuseConstraint(
        parts,
        "benes",
        "the worst-case cost is defined over steps, not in continuous time. For the minimax"
            + " estimate, set motion.epsilon to 0");
    Setting prior = parts.file().get("prior");
    prior.require(isGaussian(parts.prior()), "must be gaussian for the benes filter");
    Gaussian factor = ((Prior.Mixture) requireNonNull(parts.prior())).moments();
    try {
      motion.potential().moments(motion.potential().coefficients(), factor, motion.epsilon());
    } catch (NumericalFailure e) {
      throw prior.error("does not suit the potential: " + e.getMessage());
    }
    return () -> new BenesFilter(motion, sensor, factor, parts.risk());
  }

  private static Supplier<Filter> hmm(Setting filter, Parts parts) {
    if (!(parts.dynamics() instanceof MarkovChain chain)
        || !(parts.prior() instanceof Prior.Probabilities prior)) {
      throw mismatch(filter, parts, "motion");
    }
    refuseOnSensors(parts, "hmm", "bias", "record_sigma", "travel_time");
    filter.require(
        parts.stations().all().stream().allMatch(station -> station.space() == null),
        "takes sensors of position, bearing, and range and bearing in the plane, and none of the"
            + " other geometric kinds");
    parts
        .file()
        .get("risk")
        .get("theta")
        .require(
            chain.lattice() == null
                || parts.risk().theta() <= 0
                || parts.stations().instruments().stream().noneMatch(Instrument::hasTails),
            "cannot be above 0 on a grid or ring whose sensor has tails: the cost of a far state"
                + " outgrows its unlikeliness, and the estimate stops following the target. Set it"
                + " to 0, or give the sensor a gate in place of tails");
    return () -> new ChainFilter(chain, prior, parts.risk(), parts.constraint());
  }
}
