package io.risktrack.association.scan;

import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * When a sensor's scans are due. A sensor that reports at a steady period is taken to have
 * listened, and missed, whenever it reports nothing, until so long a silence has become unlikely.
 */
final class Cadence {
  /** A gap may differ from a whole number of periods by this share of one. */
  private static final double JITTER = 0.2;

  /** A sensor is taken to have died once a live one would be silent for so long this seldom. */
  private static final double UNLIKELY = 1e-3;

  /** No sensor is trusted to report in more than this share of its scans. */
  private static final double BUSIEST = 0.9;

  /** The mean spacing follows about this many reports. */
  private static final double MEMORY = 8;

  /**
   * A sensor that reports in fewer of its scans than one in so many is taken to report that often.
   */
  private static final double SPARSEST = 20;

  /** So many like gaps in a row are the period itself, and no run of misses. */
  private static final int STEADY = 4;

  final String sensor;
  private Place at;
  private long last;
  private long gap;

  /** In microseconds; 0 until two gaps in a row are alike, and after one that does not fit. */
  private long period;

  /** The mean number of periods from one report to the next. */
  private double spacing = 1;

  private int missed;

  /** How many gaps in a row have been alike. */
  private int alike;

  Cadence(String sensor, Place at, long time) {
    this.sensor = sensor;
    this.at = at;
    this.last = time;
  }

  long last() {
    return last;
  }

  void report(Place place, long time) {
    long next = time - last;
    long periods = period == 0 ? 0 : Math.round((double) next / period);
    alike = Math.abs(next - gap) <= JITTER * Math.min(next, gap) ? Math.min(alike + 1, STEADY) : 1;
    // Any gap is nearly a whole number of periods that are far shorter than it.
    boolean fits =
        periods > 0
            && periods <= SPARSEST * spacing
            && Math.abs(next - periods * period) <= JITTER * period;
    if (fits && (periods == 1 || alike < STEADY)) {
      period += Math.round((next - periods * period) / (MEMORY * periods));
      spacing = Math.min(SPARSEST, spacing + (Math.min(periods, missed + 1) - spacing) / MEMORY);
    } else {
      period = alike > 1 ? (next + gap) / 2 : 0;
    }
    at = place;
    last = time;
    gap = next;
    missed = 0;
  }

  boolean isListening() {
    return period > 0 && StrictMath.pow(1 - Math.min(BUSIEST, 1 / spacing), missed + 1) >= UNLIKELY;
  }

  /**
   * When its next scan is overdue: half a period late, unless its times are those of whole steps.
   */
  long overdue(boolean punctual) {
    return last + (missed + 1) * period + (punctual ? 0 : period / 2);
  }

  /** The empty scan that was due. */
  <T> Scan<T> miss() {
    return new Scan<>(sensor, 1, last + ++missed * period, at, List.of());
  }

  void write(DataOutput out) throws IOException {
    Binary.write(sensor, out);
    Binary.write(new double[] {at.x(), at.y(), at.z(), spacing, alike}, out);
    out.writeLong(last);
    out.writeLong(gap);
    out.writeLong(period);
    Binary.writeCount(missed, out);
  }

  static Cadence read(DataInput in) throws IOException {
    String sensor = Binary.readText(in);
    double[] numbers = Binary.readDoubles(in);
    Cadence cadence =
        new Cadence(sensor, new Place(numbers[0], numbers[1], numbers[2]), in.readLong());
    cadence.spacing = numbers[3];
    cadence.alike = (int) numbers[4];
    cadence.gap = in.readLong();
    cadence.period = in.readLong();
    cadence.missed = Binary.readSize(in);
    return cadence;
  }
}
