package io.risktrack.filter.benes;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.Risk;
import io.risktrack.filter.Step;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.motion.Diffusion;
import io.risktrack.motion.Potential;
import io.risktrack.sensor.IntegratedSensor;
import org.ejml.simple.SimpleMatrix;

/**
 * The filter of Charalambous, Dey and Elliott's Theorem 3.1. The information state is e^φ N(r, P),
 * and the estimate is its mean. The measured integral is taken as linear between samples. The state
 * is that integral's last value, then r, P and the potential's coefficients.
 */
public final class BenesFilter implements Filter {
  private final Diffusion motion;
  private final IntegratedSensor sensor;
  private final Gaussian prior;
  private final double theta;
  private final SimpleMatrix cost;
  private final SimpleMatrix precision;
  private final int size;
  private final int coefficients;

  /** The prior is r and P at a track's first record. */
  public BenesFilter(Diffusion motion, IntegratedSensor sensor, Gaussian prior, Risk risk) {
    this.motion = motion;
    this.sensor = sensor;
    this.prior = prior;
    this.theta = risk.theta();
    this.precision = Matrices.inverse(sensor.totalNoise());
    SimpleMatrix weight = risk.weight();
    this.cost =
        (weight == null ? Matrices.sandwich(sensor.matrix().transpose(), precision) : weight)
            .scale(theta);
    this.size = prior.dimension();
    this.coefficients = motion.potential().coefficients().length;
  }

  @Override
  public String layout() {
    return "benes of %s by %s with %d coefficients"
        .formatted(motion.state(), sensor.fields(), coefficients);
  }

  @Override
  public boolean start(FilterState state, Step step, long seed, Estimate estimate) {
    finish(
        state,
        new Packer().add(prior).add(motion.potential().coefficients()).toArray(),
        step,
        estimate);
    return true;
  }

  @Override
  public void advance(FilterState state, Step step, Estimate estimate) {
    Unpacker stored = new Unpacker(state.belief());
    int fields = sensor.fields().size();
    SimpleMatrix slope = integral(step).minus(stored.matrix(fields, 1)).divide(step.dt());
    double[] before = stored.array(state.belief().length - fields);
    finish(
        state,
        DormandPrince.integrate(values -> rates(values, slope), before, step.dt()),
        step,
        estimate);
  }

  /** An integral has one value at a time, so several measurements in a step are averaged. */
  private static SimpleMatrix integral(Step step) {
    return step.measurements().stream()
        .map(measurement -> Matrices.column(measurement.values()))
        .reduce(SimpleMatrix::plus)
        .orElseThrow()
        .divide(step.measurements().size());
  }

  private void finish(FilterState state, double[] values, Step step, Estimate estimate) {
    Unpacker packed = new Unpacker(values);
    Gaussian factor = packed.gaussian(size);
    estimate.setBelief(
        motion.potential().moments(packed.array(coefficients), factor, motion.epsilon()));
    estimate.setRisk(theta, Double.NaN);
    state.setBelief(new Packer().add(integral(step)).add(values).toArray());
  }

  /** Equations (23) and (24). */
  private double[] rates(double[] values, SimpleMatrix slope) {
    Unpacker packed = new Unpacker(values);
    Gaussian factor = packed.gaussian(size);
    double[] phi = packed.array(coefficients);
    SimpleMatrix r = factor.mean();
    SimpleMatrix p = factor.covariance();
    Potential potential = motion.potential();
    Potential.Forcing forcing = potential.forcing(phi, motion);
    SimpleMatrix estimate = potential.moments(phi, factor, motion.epsilon()).mean();
    SimpleMatrix cross =
        p.mult(sensor.matrix().transpose())
            .plus(motion.diffusion().mult(sensor.coupling().transpose()));
    SimpleMatrix gain = cross.mult(precision);

    SimpleMatrix pull =
        cost.mult(r.minus(estimate)).minus(forcing.quadratic().mult(r)).minus(forcing.linear());
    SimpleMatrix meanRate =
        motion
            .drift()
            .mult(r)
            .plus(p.mult(pull))
            .plus(gain.mult(slope.minus(sensor.matrix().mult(r))));
    SimpleMatrix covarianceRate =
        Matrices.symmetric(motion.drift().mult(p))
            .scale(2)
            .plus(Matrices.sandwich(p, cost.minus(forcing.quadratic())))
            .minus(Matrices.sandwich(cross, precision))
            .plus(motion.spread());
    return new Packer()
        .add(new Gaussian(meanRate, covarianceRate))
        .add(potential.rates(phi, motion))
        .toArray();
  }
}
