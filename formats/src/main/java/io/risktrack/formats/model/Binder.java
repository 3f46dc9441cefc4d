package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.math.Angles;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.DifferenceSensor;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Quantity;
import io.risktrack.sensor.spatial.SpatialSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** Makes a step's measurements of its readings, on some ground. */
public record Binder(Stations stations, Earth earth) {
  /** Until a moving sensor's velocity is known, its tone has an error of this share of itself. */
  private static final double UNKNOWN_DOPPLER = 0.01;

  /**
   * For a model, in a track's own frame if it has one. The Earth curves only where there is height.
   */
  public static Binder of(Model model, @Nullable MovingFrame own) {
    Frame frame = model.frame();
    return new Binder(
        model.stations(),
        (own == null && frame == null) || !model.isTall()
            ? Earth.FLAT
            : own != null ? own.earth() : requireNonNull(frame).earth());
  }

  /** Is told what each reading became. */
  @FunctionalInterface
  public interface Listener {
    /** The measurement is null for a ping that one receiver heard, which says nothing. */
    void bound(@Nullable Measurement measurement, List<Reading> readings);

    default void refuse(Reading reading, Reject.Reason reason, String why) {}
  }

  /** One receiver's distance from the target, up to a constant that it shares with some others. */
  private record Receiver(
      Reading reading, Station station, DifferenceSensor sensor, double metres, double variance) {}

  /** Arrivals become one measurement, as do differences that share a reference. */
  public void bind(List<Reading> readings, Listener listener) {
    Map<Optional<Place>, List<Receiver>> byReference = null;
    for (int i = 0; i < readings.size(); i++) {
      Reading reading = readings.get(i);
      Station station = stations.find(reading.sensor());
      if (station != null
          && station.instrument().sensor() instanceof DifferenceSensor sensor
          && fits(station, reading)
          && station.instrument().bias() == Instrument.UNBIASED) {
        byReference = byReference == null ? new LinkedHashMap<>() : byReference;
        List<Receiver> group =
            byReference.computeIfAbsent(
                Optional.ofNullable(reading.vantage().reference()), key -> new ArrayList<>());
        if (station.isArrival()
            && group.stream()
                .anyMatch(
                    earlier ->
                        earlier.reading.sensor().equals(reading.sensor())
                            && earlier.reading.place().equals(reading.place()))) {
          listener.refuse(
              reading,
              Reject.Reason.OUTLIER,
              "its receiver had already heard this ping, so it is an echo");
        } else {
          group.add(receiver(reading, station, sensor, readings.get(0).time()));
        }
        continue;
      }
      Measurement measurement = single(reading);
      if (measurement == null) {
        listener.refuse(
            reading,
            Reject.Reason.UNKNOWN_SENSOR,
            "its sensor was changed or removed while it waited");
      } else {
        listener.bound(measurement, List.of(reading));
      }
    }
    if (byReference != null) {
      byReference
          .values()
          .forEach(
              group ->
                  listener.bound(
                      differences(group), group.stream().map(Receiver::reading).toList()));
    }
  }

  /** Just the measurements. */
  public List<Measurement> measurements(List<Reading> readings) {
    List<Measurement> measurements = new ArrayList<>();
    bind(
        readings,
        (measurement, own) -> Optional.ofNullable(measurement).ifPresent(measurements::add));
    return measurements;
  }

  private static boolean fits(Station station, Reading reading) {
    return reading.values().length == station.fields().size()
        && (reading.vantage().reference() != null)
            == (station.instrument().sensor() instanceof DifferenceSensor && !station.isArrival());
  }

  @Nullable Measurement single(Reading reading) {
    Station station = stations.find(reading.sensor());
    if (station == null || reading.values().length == 0) {
      return null;
    }
    Instrument instrument =
        fits(station, reading)
            ? station.instrument()
            : station.space() == null && reading.values().length == 1
                ? station.bearingOnly()
                : null;
    if (instrument == null) {
      return null;
    } else if (instrument.sensor() instanceof DifferenceSensor sensor) {
      return differences(List.of(receiver(reading, station, sensor, reading.time())));
    } else if (instrument.sensor() instanceof SpatialSensor sensor) {
      return spatial(instrument, sensor, reading);
    }
    Measurement measurement =
        new Measurement(
            instrument,
            reading.place(),
            reading.values(),
            reading.mirror(),
            name(instrument, reading));
    if (reading.vantage().sigmas().length > 0
        && instrument.sensor() instanceof PlanarSensor sensor) {
      double[] sigma =
          IntStream.range(0, sensor.sigma().length)
              .mapToDouble(i -> sigma(reading, i, sensor.sigma()[i]))
              .toArray();
      return measurement.with(
          new PlanarSensor(sensor.kind(), sigma, sensor.east(), sensor.north()));
    }
    return measurement;
  }

  private static String name(Instrument instrument, Reading reading) {
    return instrument.name().equals(Stations.ANY) && !reading.sensor().isEmpty()
        ? reading.sensor()
        : instrument.name();
  }

  private static double sigma(Reading reading, int field, double otherwise) {
    double[] own = reading.vantage().sigmas();
    return field < own.length && own[field] > 0 ? own[field] : otherwise;
  }

  /** A sensor of just the values that the record has. */
  private Measurement spatial(Instrument instrument, SpatialSensor whole, Reading reading) {
    List<Quantity> quantities = new ArrayList<>(whole.quantities());
    double[] values = reading.values().clone();
    SimpleMatrix noise = Matrices.zeros(values.length);
    Place velocity = reading.vantage().velocity();
    for (int i = 0; i < values.length; i++) {
      double sigma = sigma(reading, i, whole.sigma(i));
      if (velocity == null && quantities.get(i) == Quantity.FREQUENCY) {
        sigma += UNKNOWN_DOPPLER * values[i];
      } else if (velocity == null && quantities.get(i) == Quantity.RANGE_RATE) {
        values[i] = Double.NaN;
      }
      noise.set(i, i, sigma * sigma);
    }
    int speed = quantities.indexOf(Quantity.SPEED);
    if (speed >= 0) {
      quantities.set(speed, Quantity.VX);
      quantities.set(speed + 1, Quantity.VY);
      toVelocity(values, noise, speed);
    }
    int[] slots = IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
    SimpleMatrix kept = Matrices.zeros(slots.length);
    for (int i = 0; i < slots.length * slots.length; i++) {
      kept.set(i, noise.get(slots[i / slots.length], slots[i % slots.length]));
    }
    Sensor sensor =
        new SpatialSensor(
            whole.space().on(earth),
            Arrays.stream(slots).mapToObj(quantities::get).toList(),
            kept,
            slots,
            Objects.requireNonNullElse(velocity, Place.ORIGIN));
    return new Measurement(
        instrument.with(sensor),
        reading.place(),
        Arrays.stream(slots).mapToDouble(i -> values[i]).toArray(),
        reading.mirror(),
        name(instrument, reading));
  }

  /**
   * Turns a speed and the course after it into a velocity, which is linear in the state and has a
   * meaning at rest too. Near rest the course says nothing, so the speed's error goes all round.
   */
  private static void toVelocity(double[] values, SimpleMatrix noise, int first) {
    double speed = values[first];
    double along = noise.get(first, first);
    double course =
        Double.isNaN(values[first + 1]) && speed * speed < along ? 0 : values[first + 1];
    double across =
        speed * speed * Math.toRadians(Math.toRadians(noise.get(first + 1, first + 1)))
            + along * along / (along + speed * speed);
    SimpleMatrix axes =
        Matrices.of(
            new double[] {Angles.sin(course), Angles.cos(course)},
            new double[] {Angles.cos(course), -Angles.sin(course)});
    noise.insertIntoThis(first, first, Matrices.sandwich(axes, SimpleMatrix.diag(along, across)));
    values[first] = speed * Angles.sin(course);
    values[first + 1] = speed * Angles.cos(course);
  }

  private static Receiver receiver(
      Reading reading, Station station, DifferenceSensor sensor, long start) {
    double speed = sensor.space().waveSpeed();
    double own = sigma(reading, 0, Double.NaN) * (station.isArrival() ? speed : Math.sqrt(0.5));
    return new Receiver(
        reading,
        station,
        sensor,
        station.isArrival()
            ? speed * ((reading.time() - start) / 1e6 + reading.values()[0])
            : reading.values()[0],
        Double.isNaN(own) ? sensor.variances()[0] : own * own);
  }

  /**
   * A ping's reference is its first receiver. With several differences, each receiver has the
   * tails, and the whole has no gate.
   */
  private @Nullable Measurement differences(List<Receiver> group) {
    Receiver first = group.get(0);
    Place reference = first.reading.vantage().reference();
    List<Receiver> others = reference == null ? group.subList(1, group.size()) : group;
    if (others.isEmpty()) {
      return null;
    }
    Instrument own = first.station.instrument();
    double shared =
        reference == null
            ? first.variance
            : others.stream().mapToDouble(Receiver::variance).min().orElseThrow();
    double[] variances =
        DoubleStream.concat(
                DoubleStream.of(shared),
                others.stream()
                    .mapToDouble(
                        other -> reference == null ? other.variance : 2 * other.variance - shared))
            .toArray();
    Sensor sensor =
        new DifferenceSensor(
            first.sensor.space().on(earth),
            others.stream().map(other -> other.reading.place()).toList(),
            variances,
            first.sensor.delayed(),
            own.tails(),
            null);
    return new Measurement(
        others.size() == 1 ? own.with(sensor) : Instrument.plain(own.name(), sensor, own.visible()),
        reference == null ? first.reading.place() : reference,
        others.stream()
            .mapToDouble(other -> other.metres - (reference == null ? first.metres : 0))
            .toArray(),
        Double.NaN,
        reference != null && others.size() == 1 ? name(own, first.reading) : own.name());
  }
}
