package io.risktrack.association.state;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * What a track has learnt of how easily its target is detected, and of whether it has fallen
 * silent. It is a probability for each kind of target. The loudest kind is detected as often as the
 * sensor allows, anywhere in its reach. Every other kind has a range at which that chance halves.
 */
public final class Detectability {
  /** The halving ranges go down from the sensor's reach to an eighth of it, by factors of √2. */
  private static final int RUNGS = 7;

  /** The first is the loudest. At each rung, one fades with range cubed, and one twice as fast. */
  private static final int KINDS = 1 + 2 * RUNGS;

  /** The mean seconds for which a target keeps its kind, sounds, and stays silent. */
  private static final double KEEPS_KIND = 1000;

  private static final double SOUNDS = 600;

  /** A longer silence ends the track, and it is then for its id's memory to bridge. */
  private static final double STAYS_SILENT = 30;

  /** For each kind, the probability that the target is of it and sounding, and then silent. */
  private final double[] weights;

  private long time;

  /** That of a new track, which is as likely to be of the loudest kind as of any other. */
  public Detectability(long time) {
    this(new double[2 * KINDS], time);
    Arrays.setAll(weights, kind -> kind < KINDS ? prior(kind) : 0);
  }

  private Detectability(double[] weights, long time) {
    this.weights = weights;
    this.time = time;
  }

  private static double prior(int kind) {
    return kind == 0 ? 0.5 : 0.5 / (KINDS - 1);
  }

  public Detectability copy() {
    return new Detectability(weights.clone(), time);
  }

  /**
   * The chance that a scan detects each kind.
   *
   * @param best that for the loudest
   * @param range the target's, as a share of the sensor's reach
   */
  public static double[] chances(double best, double range) {
    double[] chances = new double[KINDS];
    chances[0] = best;
    double cube = range * range * range;
    for (int kind = 1; kind < KINDS; kind += 2) {
      chances[kind] = best / (1 + cube);
      chances[kind + 1] = best / (1 + cube * cube);
      cube *= Math.sqrt(8);
    }
    return chances;
  }

  /** The chance that a scan detects this target. */
  public double detection(double[] chances) {
    double sum = 0;
    for (int kind = 0; kind < KINDS; kind++) {
      sum += weights[kind] * chances[kind];
    }
    return sum;
  }

  /** The probability that the target is not silent. */
  public double sounding() {
    double sum = 0;
    for (int kind = 0; kind < KINDS; kind++) {
      sum += weights[kind];
    }
    return sum;
  }

  /** Lets time pass. A time that is not later changes nothing. */
  public void predict(long when, boolean mayFallSilent) {
    if (when <= time) {
      return;
    }
    double seconds = (when - time) / 1e6;
    double changes = seconds / (seconds + KEEPS_KIND);
    double stops = mayFallSilent ? seconds / (seconds + SOUNDS) : 0;
    double resumes = seconds / (seconds + STAYS_SILENT);
    double sounding = sounding();
    for (int kind = 0; kind < KINDS; kind++) {
      double loud = weights[kind] + changes * (sounding * prior(kind) - weights[kind]);
      double flow = stops * loud - resumes * weights[KINDS + kind];
      weights[kind] = loud - flow;
      weights[KINDS + kind] += flow;
    }
    time = when;
  }

  /**
   * Learns from a scan, and returns its likelihood ratio of this target against none.
   *
   * @param missed that ratio if the target was missed: 1, or 0 if a detection is taken to be its
   *     own
   * @param detected that ratio if it was detected
   */
  public double update(double[] chances, double missed, double detected) {
    double total = missed + detection(chances) * (detected - missed);
    double scale = 1 / total;
    for (int kind = 0; total > 0 && kind < KINDS; kind++) {
      weights[kind] *= (missed + chances[kind] * (detected - missed)) * scale;
      weights[KINDS + kind] *= missed * scale;
    }
    return total;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(weights, out);
    out.writeLong(time);
  }

  static Detectability read(DataInput in) throws IOException {
    return new Detectability(Binary.readDoubles(in), in.readLong());
  }
}
