package io.risktrack.sensor.report;

import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.modifier.Modifier;
import io.risktrack.sensor.spatial.DifferenceSensor;
import io.risktrack.sensor.spatial.Earth;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Joins the arrivals of one ping, or differences of range that share a reference. */
public final class Differences {
  private final long start;
  private final List<Receiver> receivers = new ArrayList<>();

  /** One receiver's distance from the target, up to a constant that it shares with the others. */
  private record Receiver(Instrument instrument, Report report, double metres, double variance) {}

  /**
   * Arrivals are counted from a time near theirs, in microseconds, so that they keep their digits.
   */
  public Differences(long start) {
    this.start = start;
  }

  /** Takes a report, which is an arrival if it has no reference. Returns false for an echo. */
  public boolean add(Instrument instrument, Report report) {
    DifferenceSensor sensor = (DifferenceSensor) Modifier.bare(instrument.sensor());
    boolean arrival = report.metadata().reference() == null;
    if (arrival
        && receivers.stream()
            .map(Receiver::report)
            .anyMatch(
                earlier ->
                    earlier.sensor().equals(report.sensor()) && earlier.at().equals(report.at()))) {
      return false;
    }
    double speed = sensor.space().waveSpeed();
    double[] sigmas = report.metadata().sigmas();
    double own = sigmas.length == 0 ? 0 : sigmas[0] * (arrival ? speed : Math.sqrt(0.5));
    double metres =
        arrival ? speed * ((report.time() - start) / 1e6 + report.values()[0]) : report.values()[0];
    return receivers.add(
        new Receiver(instrument, report, metres, own > 0 ? own * own : sensor.variances()[0]));
  }

  /**
   * Null for a ping that one receiver heard, which says nothing. A ping's reference is its first
   * receiver. With several differences, each receiver has the tails, and the whole has no gate.
   */
  public @Nullable Measurement measurement(Earth earth) {
    Receiver first = receivers.get(0);
    Place reference = first.report.metadata().reference();
    List<Receiver> others = reference == null ? receivers.subList(1, receivers.size()) : receivers;
    if (others.isEmpty()) {
      return null;
    }
    Instrument own = first.instrument;
    double shared =
        reference == null
            ? first.variance
            : others.stream().mapToDouble(Receiver::variance).min().orElseThrow();
    DoubleStream variances =
        others.stream()
            .mapToDouble(other -> reference == null ? other.variance : 2 * other.variance - shared);
    DifferenceSensor like = (DifferenceSensor) Modifier.bare(own.sensor());
    Sensor joint =
        new DifferenceSensor(
            like.space().on(earth),
            others.stream().map(other -> other.report.at()).toList(),
            DoubleStream.concat(DoubleStream.of(shared), variances).toArray(),
            like.arrivals(),
            own.tails(),
            null);
    Sensor sensor = Modifier.beneath(own.sensor(), bare -> joint);
    return new Measurement(
        others.size() == 1 ? own.with(sensor) : Instrument.plain(own.name(), sensor, own.visible()),
        reference == null ? first.report.at() : reference,
        others.stream()
            .mapToDouble(other -> other.metres - (reference == null ? first.metres : 0))
            .toArray(),
        Double.NaN,
        reference != null && others.size() == 1 ? first.report.sensor() : own.name());
  }

  /** The sensor of a measurement that joins several differences. Null for any other. */
  public static @Nullable DifferenceSensor joint(Measurement measurement) {
    Sensor sensor = measurement.instrument().sensor();
    return sensor.locus() == Locus.HYPERBOLA
            && measurement.values().length > 1
            && Modifier.bare(sensor) instanceof DifferenceSensor joint
        ? joint
        : null;
  }

  /**
   * A joint measurement as {@link DifferenceSensor#screened} leaves it. Any other stays as it is.
   */
  public static Measurement screened(Measurement measurement, double[] state, double slack) {
    DifferenceSensor joint = joint(measurement);
    return joint == null
        ? measurement
        : measurement.with(
            Modifier.beneath(
                measurement.instrument().sensor(),
                bare -> joint.screened(state, measurement.residual(state), slack)));
  }
}
