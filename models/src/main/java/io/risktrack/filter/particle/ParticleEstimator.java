package io.risktrack.filter.particle;

import io.risktrack.filter.EchoScreen;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Estimator;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.Tilt;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.NumericalFailure;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The risk-sensitive particle filter (Sadhu, Bhaumik, Doucet and Ghoshal 2009). The particles stand
 * for the information state of their equations (5) and (7); their section 4.2 misplaces the
 * likelihood, and is not followed.
 */
public final class ParticleEstimator implements Estimator {
  /** Below this log likelihood at the best particle, every weight would underflow. */
  private static final double VANISHED = -700;

  /** A likelihood that would leave less of the cloud than this is applied in stages. */
  private static final double COLLAPSE = 0.2;

  private static final int MOST_STAGES = 12;

  /** Far below the Monte Carlo error of any cloud that is allowed. */
  private static final double TOLERANCE = 1e-7;

  private final StateSpace space;
  private final Motion motion;
  private final ParticleOptions options;
  private final ParticleSet particles;
  private final WeightedSamples cloud;
  private final Likelihood likelihood;

  public ParticleEstimator(StateSpace space, ParticleOptions options) {
    this.space = space;
    this.motion = space.mode(0);
    this.options = options;
    this.particles =
        new ParticleSet(
            space.dimension(), options.particles(), options.regularise(), Kernels.fastest());
    this.cloud = particles.cloud;
    this.likelihood = new Likelihood(cloud);
  }

  @Override
  public String layout() {
    return "particle";
  }

  @Override
  public Optional<First> start(Step step, long seed, Estimate estimate) {
    return space
        .start(step, true)
        .map(
            start -> {
              particles.draw(start.belief(), seed);
              return First.of(start, finish(new double[0], step, start.spent(), estimate));
            });
  }

  @Override
  public Pass advance(double[] state, Step step, Estimate estimate) {
    particles.load(state);
    particles.drift(motion, step.dt());
    particles.diffuse(Matrices.root(motion.noise(step.dt())));
    return finish(state, step, Set.of(), estimate);
  }

  /** Goes on from the predicted cloud. The stored state is empty on a first step. */
  private Pass finish(double[] stored, Step given, Set<Integer> spent, Estimate estimate) {
    Step step = EchoScreen.apply(given, cloud::moments);
    likelihood.invalidate();
    List<Measurement> admitted = new ArrayList<>();
    for (int i = 0; i < step.measurements().size(); i++) {
      Measurement measurement = step.measurements().get(i);
      if (!spent.contains(i) && likelihood.admit(measurement, i, estimate.innovations())) {
        admitted.add(measurement);
      }
    }
    Risk risk = space.risk();
    boolean local =
        risk.theta() != 0
            && risk.weight() == null
            && !options.predicted()
            && step.bendsOver(cloud::marginals);
    Decision decision = options.predicted() ? decide(step, estimate) : null;
    if (options.guided() && stored.length > 0) {
      guide(stored, step.dt(), admitted, decision);
    }
    admitted.forEach(this::weigh);
    Gaussian own =
        local
            ? tiltByValues(admitted, estimate)
            : tilt(decision == null ? decide(step, estimate) : decision, estimate);
    if (cloud.effectiveShare() < options.resampleBelow()) {
      particles.resample();
    }
    estimate.deferMixture(cloud::components);
    return Estimator.around(particles.store(stored), own, step, risk, estimate.innovations());
  }

  private Gaussian tilt(Decision decision, Estimate estimate) {
    double theta = space.risk().theta();
    if (estimate.breakdown() != null
        || (options.predicted() && breaksDown(cloud.moments(), theta, decision.weight))) {
      estimate.setBreakdown(Tilt.BREAKDOWN);
      theta = 0;
    }
    particles.logRisk += cloud.tilt(decision.weight.scale(theta), decision.own.mean());
    estimate.setRisk(theta, particles.logRisk);
    return decision.own;
  }

  /**
   * Takes each particle's error as the sensors would see it, with no tangent. A tangent would
   * reward the particles that are farthest along a bearing. Returns the moments from before the
   * tilt.
   */
  private Gaussian tiltByValues(List<Measurement> admitted, Estimate estimate) {
    Gaussian own = cloud.moments();
    double theta = space.risk().theta();
    if (theta >= Tilt.LIMIT) {
      estimate.setBreakdown(Tilt.BREAKDOWN);
      theta = 0;
    }
    double[] costs = new double[cloud.size()];
    for (Measurement measurement : admitted) {
      ColumnMath.add(costs, -theta, likelihood.of(likelihood.expected(measurement)));
    }
    particles.logRisk += cloud.reweigh(costs);
    estimate.setRisk(theta, particles.logRisk);
    return own;
  }

  private record Decision(Gaussian own, SimpleMatrix weight) {}

  /** The estimate from the cloud as it stands. */
  private Decision decide(Step step, Estimate estimate) {
    Risk risk = space.risk();
    Gaussian moments = cloud.moments();
    if (risk.theta() == 0 && risk.thetaNow() == 0) {
      return new Decision(moments, Matrices.zeros(space.dimension()));
    }
    SimpleMatrix weight =
        risk.weightFor(step.evidence(moments, estimate.innovations()), space.dimension());
    if (breaksDown(
        moments,
        options.predicted() ? risk.thetaNow() : Math.max(risk.theta(), risk.thetaNow()),
        weight)) {
      estimate.setBreakdown(Tilt.BREAKDOWN);
      return new Decision(moments, weight);
    }
    SimpleMatrix own = cloud.estimate(weight.scale(risk.thetaNow()), TOLERANCE);
    return new Decision(new Gaussian(own, moments.covariance()), weight);
  }

  /** A finite cloud always has a finite cost, so the test is made on its covariance. */
  private static boolean breaksDown(Gaussian moments, double theta, SimpleMatrix weight) {
    return theta > 0 && Tilt.of(moments.covariance(), theta, weight).isEmpty();
  }

  /** Moves the stored particles again, now toward the measurements. */
  private void guide(
      double[] stored, double dt, List<Measurement> admitted, @Nullable Decision known) {
    SimpleMatrix root = Matrices.root(motion.noise(dt));
    if (root.getNumCols() == 0) {
      return;
    }
    SimpleMatrix tilt = Matrices.zeros(space.dimension());
    SimpleMatrix estimate = new SimpleMatrix(space.dimension(), 1);
    // The proposal can allow for the tilt only if the estimate is known in advance.
    if (known != null
        && Tilt.of(motion.noise(dt), space.risk().theta(), known.weight).isPresent()) {
      tilt = known.weight.scale(space.risk().theta());
      estimate = known.own.mean();
    }
    particles.load(stored);
    particles.drift(motion, dt);
    // Chasing a measurement that the tails will discount would only waste the particles.
    List<Measurement> gaussian = admitted.stream().filter(m -> !m.instrument().hasTails()).toList();
    GuidedProposal.apply(particles, root, gaussian, tilt, estimate);
    likelihood.invalidate();
  }

  /** Applies a likelihood, in stages with a resampling between them if it is too sharp. */
  private void weigh(Measurement measurement) {
    double left = 1;
    for (int stage = 0; left > 0; stage++) {
      double[] logs = likelihood.of(measurement);
      if (!(cloud.kernels.max(logs) > VANISHED)) {
        throw new NumericalFailure("every particle's weight vanished");
      }
      double power = left;
      ColumnMath.add(cloud.changeLogWeights(), power, logs);
      boolean staged = particles.regularises() && !options.guided() && stage < MOST_STAGES;
      while (staged
          && power > 1e-6
          && cloud.effectiveShare() < Math.min(COLLAPSE, options.resampleBelow())) {
        power /= 2;
        ColumnMath.add(cloud.changeLogWeights(), -power, logs);
      }
      left -= power;
      if (left > 0) {
        particles.resample();
        likelihood.invalidate();
      }
    }
  }
}
