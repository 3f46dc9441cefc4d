package io.risktrack.formats.model;

import io.risktrack.filter.mixture.AnyPrior;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.spatial.Axes;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a model's `prior`. */
final class Priors {
  private static final String COMPONENT = "component of the state";

  /** Where a tone may be heard from, in metres, unless the model says. */
  private static final double[] HEARING = {300, 60_000};

  private Priors() {}

  static @Nullable Prior read(Setting file, Dynamics dynamics) {
    Setting prior = file.get("prior");
    if (dynamics instanceof GaussianProcess) {
      prior.require(
          !prior.isPresent(),
          "is not for a gaussian-process, whose kernel and mean are its prior. Remove it");
      return null;
    }
    if (dynamics instanceof MarkovChain chain) {
      prior.allow("type", "values").get("type").choice(List.of("probabilities"));
      return new Prior.Probabilities(weights(prior.get("values"), chain.size(), "state"));
    }
    int size = dynamics.state().size();
    boolean kinematic = dynamics.state().containsAll(ConstantVelocity.STATE);
    if (!kinematic) {
      file.need("prior", "{type: gaussian, mean: [0], covariance: [[1]]}").need("type", "gaussian");
    }
    return switch (prior
        .get("type")
        .choice(List.of("first-measurement", "gaussian", "mixture", "points", "uniform"))) {
      case "gaussian" ->
          Prior.Mixture.of(
              gaussian(
                  prior.allow("type", "mean", "covariance").need("mean", "[0, 0]"),
                  prior.need("covariance", "[[1, 0], [0, 1]]"),
                  size));
      case "mixture" -> mixture(prior.allow("type", "weights", "means", "covariances"), size);
      case "points" -> points(prior.allow("type", "weights", "points"), size);
      case "uniform" -> uniform(prior.allow("type", "lower", "upper"), size);
      default -> {
        prior.require(
            kinematic,
            "of type first-measurement needs x, y, vx and vy in the state. Use type: gaussian");
        yield first(
            prior.allow("type", "speed", "vertical_speed", "turn_rate", "range", "height"),
            dynamics.state());
      }
    };
  }

  /** Equal, if they are not given. */
  private static double[] weights(Setting weights, int count, String each) {
    return weights.isPresent()
        ? weights.probabilities(count, each)
        : DoubleStream.generate(() -> 1.0 / count).limit(count).toArray();
  }

  private static Gaussian gaussian(Setting mean, Setting covariance, int size) {
    return new Gaussian(
        Matrices.column(mean.numbers(size, COMPONENT)), covariance.covariance(size, false));
  }

  private static Prior mixture(Setting prior, int size) {
    List<Setting> means = prior.need("means", "[[-1], [1]]").items();
    List<Setting> covariances =
        prior.need("covariances", "[[[1]], [[1]]]").items(means.size(), "mean");
    return new Prior.Mixture(
        weights(prior.get("weights"), means.size(), "mean"),
        IntStream.range(0, means.size())
            .mapToObj(i -> gaussian(means.get(i), covariances.get(i), size))
            .toList());
  }

  private static Prior points(Setting prior, int size) {
    double[][] points =
        prior.need("points", "[[-1], [1]]").items().stream()
            .map(point -> point.numbers(size, COMPONENT))
            .toArray(double[][]::new);
    return new Prior.Points(weights(prior.get("weights"), points.length, "point"), points);
  }

  private static Prior uniform(Setting prior, int size) {
    double[] lower = prior.need("lower", "[-1]").numbers(size, COMPONENT);
    double[] upper = prior.need("upper", "[1]").numbers(size, COMPONENT);
    prior
        .get("upper")
        .require(
            IntStream.range(0, size).allMatch(i -> upper[i] >= lower[i]),
            "must not be below lower in any component");
    prior.require(
        IntStream.range(0, size).filter(i -> upper[i] > lower[i]).count() <= AnyPrior.MOST_AXES,
        "can have a width in at most "
            + AnyPrior.MOST_AXES
            + " components. Make lower equal upper in the others, or use a mixture");
    return new Prior.Uniform(lower, upper);
  }

  private static Prior first(Setting prior, List<String> state) {
    double[] spread = new double[state.size()];
    for (int i = 0; i < spread.length; i++) {
      spread[i] =
          switch (state.get(i)) {
            case "x", "y", "z", Axes.TONE -> 0;
            case "vz" -> prior.get("vertical_speed").positive(prior.get("speed").positive(10));
            case "vx", "vy" -> prior.get("speed").positive(10);
            case "turn_rate" -> prior.get("turn_rate").positive(3);
            default ->
                throw prior.error(
                    "of type first-measurement cannot start \""
                        + state.get(i)
                        + "\". Use type: gaussian");
          };
    }
    prior.require(
        state.contains(Row.Z) == state.contains("vz"),
        "of type first-measurement needs both z and vz, or neither");
    Setting height = prior.get("height");
    double[] heights = height.isPresent() ? height.numbers(2, "of the lowest and highest z") : null;
    height.require(
        heights == null || (heights[1] > heights[0] && state.contains(Row.Z)),
        "must be two rising numbers, as in [0, 3], and needs motion.dimensions: 3");
    Setting range = prior.get("range");
    double[] span =
        range.isPresent()
            ? range.numbers(2, "of the nearest and farthest range")
            : state.contains(Axes.TONE) ? HEARING : null;
    range.require(
        span == null || (span[0] > 0 && span[1] > span[0]),
        "must be two rising numbers above 0, as in: [1000, 25000]");
    return new FirstMeasurement(
        spread, span == null ? null : FirstMeasurement.Range.of(span[0], span[1]), heights);
  }
}
