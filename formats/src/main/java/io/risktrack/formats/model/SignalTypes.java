package io.risktrack.formats.model;

import io.risktrack.math.Matrices;
import io.risktrack.motion.Diffusion;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.ExponentialPotential;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.Kernel;
import io.risktrack.motion.Potential;
import io.risktrack.motion.Quadratic;
import io.risktrack.motion.RationalPotential;
import io.risktrack.sensor.ColouredSensor;
import io.risktrack.sensor.IntegratedSensor;
import io.risktrack.sensor.Sensor;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** The motions of the exact filters: Gaussian processes and diffusions. */
final class SignalTypes implements Plugin {
  private static final List<String> GAMMA = List.of("quadratic", "linear", "constant");

  @Override
  public void register(Types types) {
    types.motion("gaussian-process", List.of("kernel", "mixing", "mean"), SignalTypes::process);
    types.motion(
        "diffusion",
        List.of("drift", "diffusion", "potential", "epsilon"),
        (motion, state) -> diffusion(motion, state, types));
    types.potential(
        "exponential",
        GAMMA,
        (potential, size) -> new ExponentialPotential(gamma(potential, size)));
    types.potential(
        "rational",
        Stream.concat(GAMMA.stream(), Stream.of("growth")).toList(),
        (potential, size) ->
            new RationalPotential(gamma(potential, size), potential.get("growth").number(0)));
    types.sensor(
        "integrated",
        List.of("fields", "matrix", "coupling", "increment", "noise"),
        SignalTypes::integrated);
  }

  static Kernel kernel(Setting kernel) {
    String type =
        kernel
            .need("type", "autoregressive")
            .choice(List.of("moving-average", "autoregressive", "fractional-noise", "matern32"));
    double variance = kernel.get("variance").positive(1);
    return switch (type) {
      case "moving-average" ->
          Kernel.movingAverage(
              kernel.allow("type", "coefficients").need("coefficients", "[1, 0.6]").numbers());
      case "autoregressive" ->
          Kernel.autoregressive(
              kernel
                  .allow("type", "coefficient", "variance")
                  .need("coefficient", "0.8")
                  .between(-1, 1),
              variance);
      case "fractional-noise" ->
          Kernel.fractionalNoise(
              kernel.allow("type", "hurst", "variance").need("hurst", "0.8").between(0, 1),
              variance);
      default ->
          Kernel.matern32(
              kernel.allow("type", "length", "variance").need("length", "10").positive(), variance);
    };
  }

  private static GaussianProcess process(Setting motion, Setting state) {
    List<String> names = MotionTypes.names(state);
    Setting kernel = motion.need("kernel", "{type: matern32, length: 10, variance: 1}");
    Setting mixing = motion.get("mixing");
    SimpleMatrix matrix =
        mixing.isPresent() ? mixing.matrix(names.size(), -1) : SimpleMatrix.identity(names.size());
    List<Setting> kernels =
        kernel.isList()
            ? kernel.items(matrix.getNumCols(), "independent process")
            : Collections.nCopies(matrix.getNumCols(), kernel);
    return new GaussianProcess(
        names,
        kernels.stream().map(SignalTypes::kernel).toList(),
        matrix,
        vector(motion.get("mean"), names.size()));
  }

  /** Adds a linear sensor's `noise_kernel` and `correlation`, if it has either. */
  static Sensor colour(Sensor plain, Setting sensor, Dynamics dynamics) {
    Setting colour = sensor.get("noise_kernel");
    Setting correlation = sensor.get("correlation").allow("covariances", "decay", "matrix");
    if (!colour.isPresent() && !correlation.isPresent()) {
      return plain;
    }
    if (!(dynamics instanceof GaussianProcess process)) {
      throw (colour.isPresent() ? colour : correlation)
          .error(
              "needs a gaussian-process motion and the volterra filter. For slow errors in other"
                  + " models, use bias");
    }
    ColouredSensor.Correlation feed = null;
    if (correlation.isPresent()) {
      int processes = process.kernels().size();
      int fields = plain.fields().size();
      Setting matrix =
          processes * fields == 1
              ? correlation.get("matrix")
              : correlation.need("matrix", "[[1], [0]]");
      feed =
          new ColouredSensor.Correlation(
              matrix.isPresent() ? matrix.matrix(processes, fields) : SimpleMatrix.identity(1),
              correlation.need("covariances", "[0, 0.3]").numbers(),
              correlation.get("decay").isPresent() ? correlation.get("decay").between(-1, 1) : 0);
    }
    ColouredSensor coloured =
        new ColouredSensor(plain, colour.isPresent() ? kernel(colour) : null, feed);
    correlation.require(
        feed == null || coloured.isPossibleWith(process),
        "is stronger than the variances of the signal and the noise allow. Make it smaller");
    return coloured;
  }

  private static Diffusion diffusion(Setting motion, Setting state, Types types) {
    List<String> names = MotionTypes.names(state);
    Setting potential = motion.get("potential");
    return new Diffusion(
        names,
        motion.need("drift", "[[-0.5]]").matrix(names.size(), names.size()),
        motion.need("diffusion", "[[1]]").matrix(names.size(), -1),
        potential.isPresent() ? types.readPotential(potential, names.size()) : Potential.NONE,
        motion.get("epsilon").atLeastZero(1));
  }

  private static Quadratic gamma(Setting potential, int size) {
    Setting quadratic = potential.get("quadratic");
    SimpleMatrix curvature =
        quadratic.isPresent() ? quadratic.matrix(size, size) : Matrices.zeros(size);
    quadratic.require(
        curvature.isIdentical(curvature.transpose(), 1e-12),
        "is not symmetric. Make element [i][j] equal to [j][i]");
    return new Quadratic(
        curvature, vector(potential.get("linear"), size), potential.get("constant").number(0));
  }

  private static SimpleMatrix vector(Setting vector, int size) {
    return vector.isPresent()
        ? Matrices.column(vector.numbers(size, "component of the state"))
        : new SimpleMatrix(size, 1);
  }

  private static Sensor integrated(Setting sensor, Dynamics dynamics) {
    if (!(dynamics instanceof Diffusion motion)) {
      throw sensor.error("is integrated, which needs a diffusion motion and the benes filter");
    }
    List<String> fields = SensorTypes.fields(sensor);
    SimpleMatrix matrix =
        sensor.need("matrix", "[[1]]").matrix(fields.size(), motion.state().size());
    SimpleMatrix noise = sensor.need("noise", "[[1]]").covariance(fields.size(), true);
    Setting coupling = sensor.get("coupling");
    Setting increment = sensor.get("increment");
    if (increment.isPresent()) {
      coupling.require(!coupling.isPresent(), "follows from increment. Give one or the other");
      return IntegratedSensor.ofIncrements(
          fields, matrix, increment.matrix(fields.size(), motion.state().size()), noise, motion);
    }
    int noises = motion.diffusion().getNumCols();
    return new IntegratedSensor(
        fields,
        matrix,
        coupling.isPresent()
            ? coupling.matrix(fields.size(), noises)
            : new SimpleMatrix(fields.size(), noises),
        noise);
  }
}
