package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.report.Differences;
import io.risktrack.sensor.report.Measurements;
import io.risktrack.sensor.report.Report;
import io.risktrack.sensor.spatial.Earth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes a step's measurements of its readings, on some ground. */
public record Binder(Stations stations, Earth earth) {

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

  /** The readings that become one measurement of differences. */
  private record Group(Differences differences, List<Reading> readings) {}

  /** Arrivals become one measurement, as do differences that share a reference. */
  public void bind(List<Reading> readings, Listener listener) {
    Map<Optional<Place>, Group> byReference = null;
    for (int i = 0; i < readings.size(); i++) {
      Reading reading = readings.get(i);
      Station station = stations.find(reading.sensor());
      if (station != null
          && station.isDifference()
          && fits(station, reading)
          && station.instrument().bias() == Instrument.UNBIASED) {
        byReference = byReference == null ? new LinkedHashMap<>() : byReference;
        Group group =
            byReference.computeIfAbsent(
                Optional.ofNullable(reading.metadata().reference()),
                key -> new Group(new Differences(readings.get(0).time()), new ArrayList<>()));
        if (group.differences.add(station.instrument(), report(station, reading))) {
          group.readings.add(reading);
        } else {
          listener.refuse(
              reading,
              Reject.Reason.OUTLIER,
              "its receiver had already heard this ping, so it is an echo");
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
          .forEach(group -> listener.bound(group.differences.measurement(earth), group.readings));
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
        && (reading.metadata().reference() != null)
            == (station.isDifference() && !station.isArrival());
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
    } else if (station.isDifference()) {
      Differences lone = new Differences(reading.time());
      lone.add(instrument, report(station, reading));
      return lone.measurement(earth);
    }
    return Measurements.of(instrument, report(station, reading), earth);
  }

  private static Report report(Station station, Reading reading) {
    boolean named = station.name().equals(Stations.ANY) && !reading.sensor().isEmpty();
    return reading.report(named ? reading.sensor() : station.name());
  }
}
