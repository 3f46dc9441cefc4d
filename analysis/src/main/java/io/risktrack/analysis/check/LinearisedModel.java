package io.risktrack.analysis.check;

import io.risktrack.analysis.Recording;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Estimator;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.mixture.AnyPrior;
import io.risktrack.filter.mixture.GaussianSum;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * What the linearised model says of one track.
 *
 * @param gain at the last step: a column for each measured value
 * @param forgetting the steps until an error of one sigma in the prior moves the estimate by less
 *     than a hundredth of its own sigma; 0 if that never happened
 * @param unseen for each direction that the measurements do not reach, its main component
 */
record LinearisedModel(SimpleMatrix gain, int forgetting, List<String> unseen) {
  private static final double FORGOTTEN = 0.01;

  /** How many earlier steps may help to start a track. */
  private static final int RECALLED = 24;

  /** Empty if no track starts. */
  static Optional<LinearisedModel> of(
      Model model, StateSpace space, List<Recording.TimedReadings> moments) {
    boolean exact = model.filterType().equals("non-gaussian-prior");
    Estimator estimator = exact ? AnyPrior.of(space) : GaussianSum.bank(space);
    Motion motion = space.mode(0);
    Estimate estimate = new Estimate(model.state().size());
    Estimator.Pass pass = null;
    SimpleMatrix memory = Matrices.zeros(space.dimension());
    SimpleMatrix gain = memory;
    int forgetting = 0;
    int first = 0;
    boolean spatial = model.stations().all().stream().anyMatch(Station::isSpatial);
    for (int k = 0; k < moments.size(); k++) {
      int now = k;
      Step step =
          new Step(
              pass == null ? 0 : seconds(moments, k - 1, k),
              moments.get(k).measurements(model),
              pass != null || !spatial
                  ? List.of()
                  : IntStream.range(Math.max(0, k - RECALLED), k)
                      .mapToObj(
                          i ->
                              new Step(
                                  seconds(moments, now, i), moments.get(i).measurements(model)))
                      .toList());
      estimate.reset(step.measurements().size());
      if (pass == null) {
        Optional<Estimator.First> start = estimator.start(step, 0, estimate);
        if (start.isEmpty()) {
          continue;
        }
        first = k;
        pass = start.get().pass();
        memory =
            Matrices.resize(
                Matrices.root(start.get().prior().covariance()),
                space.dimension(),
                space.dimension());
      } else {
        memory = motion.jacobian(pass.own().centre(), step.dt()).mult(memory);
        pass = estimator.advance(pass.state(), step, estimate);
      }
      SimpleMatrix covariance = pass.own().covariance();
      gain = new SimpleMatrix(space.dimension(), 0);
      SimpleMatrix kept = SimpleMatrix.identity(space.dimension());
      for (Linearisation measurement : pass.evidence()) {
        SimpleMatrix own =
            Matrices.solve(measurement.noise(), measurement.jacobian().mult(covariance))
                .transpose();
        kept = kept.minus(own.mult(measurement.jacobian()));
        gain = gain.concatColumns(own);
      }
      memory = kept.mult(memory);
      forgetting = forgetting == 0 && isForgotten(memory, covariance) ? k - first + 1 : forgetting;
    }
    return pass == null
        ? Optional.empty()
        : Optional.of(
            new LinearisedModel(
                gain, forgetting, unseen(model, motion, moments, pass.own().centre())));
  }

  private static double seconds(List<Recording.TimedReadings> moments, int from, int to) {
    return (moments.get(to).time() - moments.get(from).time()) / 1e6;
  }

  private static boolean isForgotten(SimpleMatrix memory, SimpleMatrix covariance) {
    return IntStream.range(0, memory.getNumRows())
        .allMatch(i -> memory.getRow(i).normF() <= FORGOTTEN * Math.sqrt(covariance.get(i, i)));
  }

  /**
   * The null space of the observability Gramian. It is taken along a path with no noise in it: the
   * jitter of the estimates would make any geometry look observable.
   */
  private static List<String> unseen(
      Model model, Motion motion, List<Recording.TimedReadings> moments, double[] last) {
    boolean kinematic = model.state().containsAll(ConstantVelocity.STATE);
    int size = model.state().size();
    int steps = kinematic ? moments.size() : Math.min(moments.size(), 4 * size);
    double[] state = last.clone();
    Arrays.fill(state, size, state.length, 0);
    // A velocity that fades would grow without bound if it were followed back.
    int speed = model.state().indexOf("vx");
    state =
        kinematic && motion.isLinear() && motion.jacobian(state, 1).get(speed, speed) == 1
            ? motion.advance(state, seconds(moments, moments.size() - 1, 0))
            : state;
    SimpleMatrix transition = SimpleMatrix.identity(state.length);
    SimpleMatrix gramian = Matrices.zeros(state.length);
    for (int k = 0; k < steps; k++) {
      if (k > 0) {
        transition = motion.jacobian(state, seconds(moments, k - 1, k)).mult(transition);
        state = motion.advance(state, seconds(moments, k - 1, k));
      }
      for (Measurement measurement : moments.get(k).measurements(model)) {
        gramian =
            gramian.plus(
                Matrices.sandwich(
                    transition.transpose(),
                    measurement.linearise(Matrices.column(state)).information()));
      }
    }
    return unseen(Matrices.resize(gramian, size, size), model.state());
  }

  static List<String> unseen(SimpleMatrix gramian, List<String> names) {
    SimpleMatrix scale =
        SimpleMatrix.diag(
            IntStream.range(0, names.size())
                .mapToDouble(i -> 1 / Math.sqrt(gramian.get(i, i) + 1e-200))
                .toArray());
    Matrices.Spectrum spectrum = Matrices.spectrum(Matrices.sandwich(scale, gramian));
    return IntStream.range(0, names.size())
        .filter(i -> spectrum.values()[i] < 1e-10)
        .mapToObj(
            i ->
                names.get(
                    LogWeights.indexOfMax(
                        Matrices.elements(spectrum.vectors().getColumn(i).elementPower(2)))))
        .toList();
  }
}
