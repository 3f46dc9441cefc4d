package io.risktrack.filter;

import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Propagator;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.spatial.Axes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which a target may have left its model, and how likely each is if it has. Together
 * they give the likelihood ratio that a calibrated constraint's {@link ShiryaevRoberts} statistic
 * adds up.
 *
 * <p>While the model holds, a Kalman filter's corrections u of its velocity are independent, with
 * mean 0 and a known variance c. So exp(λu − λ²c/2) is the ratio for a push that keeps moving them
 * one way. There is one for each way that a target can be pushed, faster or slower, to either side,
 * and up or down, and for each of a ladder of strengths λ. They do not depend on what the sensors
 * measure, or how often, and a better sensor only lets a push show sooner.
 *
 * <p>Two more are the game, which expects the worst, and measurements that are far out, as after a
 * jump. The stored numbers are that filter's Gaussian and each alternative's probability. Use one
 * for each thread.
 */
final class Alternatives {
  /**
   * The strongest push, as λ times the velocity's sigma. It is the least that shows in one step.
   */
  private static final double STRONGEST = 8;

  /**
   * The prior weights of the pushes, from the weakest. Each is twice as strong as the one before.
   */
  private static final double[] LADDER = {1, 1, 2, 4, 4};

  /** Measurements that are far out have this many times the variance, and this prior share. */
  private static final double FAR = 10;

  private static final double LOG_FAR = StrictMath.log(FAR);
  private static final double FAR_SHARE = 0.05;

  /**
   * The game's prior share. With several modes it has most, since the pushes are then measured
   * against the liveliest mode alone.
   */
  private static final double GAME_SHARE = 0.05;

  private static final double GAME_SHARE_OF_MODES = 0.8;

  /** A target has a course if its speed is so many times the error of its velocity. */
  private static final double UNDER_WAY = 1.25;

  /** That for which the constraint's threshold is set, as found by simulation. */
  private static final double USUAL_OVERSHOOT = 1.7;

  /** No step's log ratio counts for more, so that its exponential is a number. */
  private static final double MOST = 300;

  private final GaussianKernel kernel;
  private final Updater updater;
  private final Propagator motion;
  private final int[] velocity;
  private final int dimensions;
  private final double[] priors;
  private final double[] ratios;
  private final double[] births;
  private final double[] before;
  private final double[] after;

  /** Null unless the state has a velocity. The motion is that of the liveliest mode. */
  static @Nullable Alternatives of(
      StateSpace space, GaussianKernel kernel, Updater updater, Propagator motion) {
    int[] velocity = Axes.of(space.motion().state()).velocity();
    return velocity[0] < 0 || velocity[1] < 0
        ? null
        : new Alternatives(velocity, space.motion().modes().size() > 1, kernel, updater, motion);
  }

  private Alternatives(
      int[] velocity, boolean switches, GaussianKernel kernel, Updater updater, Propagator motion) {
    this.kernel = kernel;
    this.updater = updater;
    this.motion = motion;
    this.velocity = velocity;
    dimensions = velocity[2] < 0 ? 2 : 3;
    before = kernel.newGaussian();
    after = kernel.newGaussian();
    priors = new double[2 + 2 * dimensions * LADDER.length];
    ratios = new double[priors.length];
    priors[0] = switches ? GAME_SHARE_OF_MODES : GAME_SHARE;
    priors[1] = FAR_SHARE;
    double each = (1 - priors[0] - priors[1]) / (2 * dimensions * Arrays.stream(LADDER).sum());
    for (int i = 2; i < priors.length; i++) {
      priors[i] = each * LADDER[(i - 2) % LADDER.length];
    }
    births = priors.clone();
  }

  /** How many numbers are stored. */
  int size() {
    return before.length + priors.length;
  }

  void start(double[] stored, int at, double[] own) {
    System.arraycopy(own, 0, stored, at, before.length);
    System.arraycopy(priors, 0, stored, at + before.length, priors.length);
  }

  /**
   * Takes a step, and returns its likelihood ratio of any alternative against the model.
   *
   * @param game that of the game alone
   * @param fresh the chance that a target which has left the model did so in this step
   */
  double weigh(double[] stored, int at, double dt, Evidence evidence, double game, double fresh) {
    System.arraycopy(stored, at, before, 0, before.length);
    motion.predict(before, dt);
    GaussianKernel.copy(before, after);
    double far = 0;
    for (int i = 0; i < evidence.size(); i++) {
      Instrument instrument = evidence.instrument(i);
      int values = evidence.tangent(i).size();
      updater.apply(after, evidence.tangent(i));
      far +=
          instrument.logDensity(updater.distance() / FAR, values)
              - instrument.logDensity(updater.distance(), values)
              - values * LOG_FAR / 2;
    }
    System.arraycopy(after, 0, stored, at, after.length);
    ratios[0] = game;
    ratios[1] = ratio(far);
    double east = before[velocity[0]];
    double north = before[velocity[1]];
    double speed = Math.sqrt(east * east + north * north);
    // A target that lies still has only noise for a course, which each correction opposes.
    boolean underWay =
        speed * speed
            > UNDER_WAY
                * UNDER_WAY
                * (kernel.variance(after, velocity[0]) + kernel.variance(after, velocity[1]));
    east = underWay ? east / speed : 1;
    north = underWay ? north / speed : 0;
    push(0, velocity[0], east, velocity[1], north);
    push(1, velocity[0], north, velocity[1], -east);
    if (dimensions == 3) {
      push(2, velocity[2], 1, velocity[2], 0);
    }
    int first = at + before.length;
    double total = Double.MIN_NORMAL;
    double kept = 1 - fresh;
    for (int i = 0; i < ratios.length; i++) {
      ratios[i] *= kept * stored[first + i] + fresh * births[i];
      total += ratios[i];
    }
    double scale = 1 / total;
    for (int i = 0; i < ratios.length; i++) {
      stored[first + i] = ratios[i] * scale;
    }
    return total;
  }

  /** Finds the ratios of the pushes both ways along a unit vector with two components. */
  private void push(int axis, int one, double ofOne, int other, double ofOther) {
    double predicted = variance(before, one, ofOne, other, ofOther);
    double gained = predicted - variance(after, one, ofOne, other, ofOther);
    double moved = ofOne * (after[one] - before[one]) + ofOther * (after[other] - before[other]);
    int top = 1 << (LADDER.length - 1);
    double weakest = predicted > 0 ? STRONGEST / top / Math.sqrt(predicted) : 0;
    double forward = exp(weakest * moved, MOST / top);
    double backward = 1 / forward;
    double shift = gained > 0 ? weakest * Math.sqrt(gained) : 0;
    // The exponent is at most an eighth, where this series is good to eight digits.
    double x = shift * shift / 2;
    double price = 1 - x * (1 - x * (0.5 - x * (1.0 / 6 - x * (1.0 / 24 - x * (1.0 / 120)))));
    int first = 2 + 2 * axis * LADDER.length;
    for (int rung = 0; rung < LADDER.length; rung++) {
      ratios[first + rung] = forward * price;
      ratios[first + LADDER.length + rung] = backward * price;
      double birth = priors[first + rung] * overshoot(shift);
      births[first + rung] = birth;
      births[first + LADDER.length + rung] = birth;
      shift *= 2;
      forward *= forward;
      backward *= backward;
      price *= price;
      price *= price;
    }
  }

  /**
   * A statistic that moves in long strides overshoots its threshold, and so crosses it less often.
   * This factor makes up for that, so that coarse steps alert as often as fine ones. It follows
   * Siegmund's 1/ν for a shift of so many sigmas a step, over its value for the usual shift.
   */
  private static double overshoot(double shift) {
    return (1 + 0.35 * shift + 0.4 * shift * shift) * (1 / USUAL_OVERSHOOT);
  }

  private double variance(double[] g, int one, double ofOne, int other, double ofOther) {
    return ofOne * ofOne * kernel.variance(g, one)
        + 2 * ofOne * ofOther * g[GaussianKernel.index(kernel.dimension(), one, other)]
        + ofOther * ofOther * kernel.variance(g, other);
  }

  static double ratio(double log) {
    return exp(log, MOST);
  }

  /** One that is no number is no evidence. */
  private static double exp(double log, double most) {
    return Double.isNaN(log) ? 1 : StrictMath.exp(log > most ? most : log < -most ? -most : log);
  }
}
