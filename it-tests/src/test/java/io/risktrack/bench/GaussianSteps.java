package io.risktrack.bench;

import io.risktrack.analysis.simulate.Sampler;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.filter.mixture.GaussianSum;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.CompilerControl;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * One step of the Kalman filter and the IMM, beside Hipparchus on the same measurements, for JMH.
 */
@State(Scope.Thread)
public class GaussianSteps {
  private static final int STEPS = 1024;
  private static final String FLAT = "{type: constant-velocity, noise: 0.05}";
  private static final String TALL = "{type: constant-velocity, noise: 0.05, dimensions: 3}";
  private static final String MODES =
      "{type: switching, dwell: [300, 60], modes: ["
          + FLAT
          + ", {type: constant-velocity, noise: 1}]}";
  private static final String FIX = "type: position, sigma: 10";
  private static final String THETA = "risk: {theta: 0.3}\n";
  private static final String CONSTRAINT = "constraint: {mode: mixed}";

  /** A model, and the ratio to Hipparchus that it aims for. */
  public enum Case {
    IMM_POSITIONS("Two-mode IMM with the constraint, from positions", 3, MODES, FIX, CONSTRAINT),
    IMM_BEARINGS("The same from bearings", 3, MODES, "type: bearing, sigma: 1", CONSTRAINT),
    IMM_THETA("The same from positions, with a theta as well", 2.5, MODES, FIX, THETA + CONSTRAINT),
    PLANAR("Risk-sensitive Kalman in the plane", 15, FLAT, FIX, THETA),
    PLANAR_CONSTRAINED(
        "The same with a constraint set by `mu`",
        8,
        FLAT,
        FIX,
        THETA + "constraint: {mode: mixed, mu: 0.5}"),
    HEIGHT(
        "Kalman in three dimensions, from positions",
        8,
        TALL,
        "type: position, sigma: {x: 10, y: 10, z: 30}",
        ""),
    DOPPLER(
        "The same from bearing, range, elevation and range rate",
        8,
        TALL,
        "type: range-bearing, sigma: {bearing: 0.3, range: 10, elevation: 0.5, range_rate: 0.3}",
        ""),
    RANGE("Kalman from ranges", 8, FLAT, "type: range, sigma: 5", ""),
    DIFFERENCE("Kalman from differences of range", 8, FLAT, "type: range-difference, sigma: 5", ""),
    BIAS("Kalman from positions with `bias`", 8, FLAT, FIX + ", bias: {sigma: 5, time: 60}", ""),
    TAILS("Kalman from positions with `tails`", 8, FLAT, FIX + ", tails: 4", "");

    final String title;
    final double goal;
    final String yaml;

    Case(String title, double goal, String motion, String sensor, String rest) {
      this.title = title;
      this.goal = goal;
      this.yaml =
          "motion: %s\nsensors: {s: {%s}}\nprior: {range: [100, 9000]}\n%s\nfilter: {type: %s}"
              .formatted(motion, sensor, rest, motion.equals(MODES) ? "imm" : "kalman");
    }
  }

  @Param public Case model = Case.PLANAR;

  private final FilterState state = new FilterState();
  private final Step[] steps = new Step[STEPS];
  private final HipparchusFilter.Fix[] fixes = new HipparchusFilter.Fix[STEPS];
  private Filter filter;
  private Estimate estimate;
  private HipparchusFilter peer;
  private int nextStep;
  private int nextFix;
  private boolean peersTurn;

  /** A boat circles once in the list of steps, and three stations measure it in turn. */
  @Setup
  public void setUp() {
    Model parsed = new ModelText("m.yaml", model.yaml).parse();
    StateSpace given = parsed.parts().space().orElseThrow();
    Instrument instrument = parsed.stations().instruments().get(0);
    Sampler sampler = new Sampler(1);
    for (int k = 0; k < STEPS; k++) {
      Place at = Place.ORIGIN.toward(120 * (k % 3), 3000);
      double[] values = instrument.observe(boat(k, parsed.state(), given.dimension()), at);
      Arrays.setAll(
          values,
          i -> values[i] + Math.sqrt(instrument.sensor().noise().get(i, i)) * sampler.normal());
      steps[k] = Step.of(1, Measurement.of(instrument, at, values));
      fixes[k] = new HipparchusFilter.Fix(steps[k].measurements().get(0));
    }
    Gaussian start =
        new Gaussian(
            Matrices.column(boat(-1, parsed.state(), given.dimension())),
            SimpleMatrix.identity(given.dimension()));
    StateSpace space =
        new StateSpace(
            given.motion(),
            given.biases(),
            new Prior.Mixture(new double[] {1}, List.of(start.head(parsed.state().size()))),
            given.risk());
    Constraint constraint = parsed.parts().constraint();
    filter =
        parsed.filterType().equals("imm")
            ? GaussianSum.filter(space, constraint)
            : KalmanFilters.of(space, constraint);
    estimate = new Estimate(parsed.state().size());
    estimate.reset(1);
    filter.start(state, steps[STEPS - 1], 1, estimate);
    peer = new HipparchusFilter(space.mode(0), start, instrument);
  }

  private static double[] boat(int step, List<String> names, int dimension) {
    Place place = Place.ORIGIN.toward(360.0 * step / STEPS, 500);
    double[] state = new double[dimension];
    state[0] = place.x();
    state[1] = place.y();
    state[names.indexOf("vx")] = place.y() * 2 * Math.PI / STEPS;
    state[names.indexOf("vy")] = -place.x() * 2 * Math.PI / STEPS;
    return state;
  }

  @TearDown(Level.Iteration)
  public void changeTurns() {
    peersTurn = !peersTurn;
  }

  /** JMH's iterations go to risktrack and to Hipparchus by turns, and the first to risktrack. */
  @Benchmark
  public Object step() {
    return peersTurn ? hipparchus() : risktrack();
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  private Estimate risktrack() {
    estimate.reset(1);
    filter.advance(state, steps[nextStep++ & (STEPS - 1)], estimate);
    return estimate;
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  private Object hipparchus() {
    return peer.step(fixes[nextFix++ & (STEPS - 1)]);
  }
}
