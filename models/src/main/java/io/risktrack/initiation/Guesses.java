package io.risktrack.initiation;

import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The places from which a search for a target starts, and how far out each may be. */
record Guesses(List<Place> places, double doubt) {
  /** Only the latest few measurements propose places. */
  private static final int LATEST = 6;

  private static final int DIRECTIONS = 6;

  static Guesses of(List<Measurement> all, int dimensions) {
    List<Measurement> latest =
        all.subList(Math.max(0, all.size() - LATEST), all.size()).stream()
            .flatMap(measurement -> measurement.sides().stream())
            .toList();
    List<Place> places = new ArrayList<>();
    latest.forEach(measurement -> locate(measurement).ifPresent(places::add));
    if (!places.isEmpty()) {
      return new Guesses(places, 0);
    }
    if (all.stream().anyMatch(Measurement::isDistance)) {
      return around(all, dimensions);
    }
    List<Measurement> bearings = all.stream().filter(Guesses::isBearing).toList();
    for (Measurement one : latest.stream().filter(Guesses::isBearing).toList()) {
      bearings.stream()
          .map(
              other ->
                  Crossing.of(
                      one.at(), Crossing.direction(one), other.at(), Crossing.direction(other)))
          .flatMap(Optional::stream)
          .limit(2)
          .forEach(crossing -> places.add(along(one, crossing.range())));
    }
    return new Guesses(places, 0);
  }

  /**
   * Distances give no direction, so the search starts on rings about the sensors, above and below
   * them.
   */
  private static Guesses around(List<Measurement> all, int dimensions) {
    List<Place> sensors = sensors(all);
    Place middle =
        new Place(mean(sensors, Place::x), mean(sensors, Place::y), mean(sensors, Place::z));
    double extent = mean(sensors, middle::distance);
    double[] ranges =
        all.stream()
            .filter(measurement -> measurement.instrument().sensor().locus() == Locus.CIRCLE)
            .mapToDouble(measurement -> measurement.values()[0])
            .sorted()
            .toArray();
    double outer = ranges.length == 0 ? 2 * extent : Math.max(extent, ranges[ranges.length / 2]);
    List<Place> places = new ArrayList<>();
    for (int i = 0; i < 2 * DIRECTIONS; i++) {
      Place place = middle.toward(7 + 180.0 * i / DIRECTIONS, i % 2 == 0 ? extent / 2 : outer);
      places.add(new Place(place.x(), place.y(), middle.z() + extent / 4));
      if (dimensions == 3) {
        places.add(new Place(place.x(), place.y(), middle.z() - extent / 4));
      }
    }
    return new Guesses(sensors.size() < dimensions ? List.of() : places, outer / 2);
  }

  /** The different places of the sensors and receivers. */
  static List<Place> sensors(List<Measurement> all) {
    return all.stream().flatMap(Measurement::places).distinct().toList();
  }

  static double mean(List<Place> places, ToDoubleFunction<Place> value) {
    return places.stream().mapToDouble(value).average().orElse(0);
  }

  static Optional<Place> locate(Measurement measurement) {
    Sensor sensor = measurement.instrument().sensor();
    return sensor.locus() == Locus.POINT
        ? sensor.locate(measurement.values(), measurement.at())
        : Optional.empty();
  }

  /** Whether it gives a line, with a range along it or without. */
  static boolean isBearing(Measurement measurement) {
    Sensor sensor = measurement.instrument().sensor();
    return sensor.locus() == Locus.LINE
        || (sensor.locus() == Locus.POINT && sensor.fields().get(0).equals("bearing"));
  }

  static Place along(Measurement bearing, double range) {
    return bearing.instrument().sensor().along(bearing.values(), bearing.at(), range);
  }

  /** One of a measurement's values, or else the given one. */
  static double value(Measurement measurement, Quantity quantity, double otherwise) {
    int index = measurement.instrument().sensor().fields().indexOf(quantity.field());
    return index < 0 ? otherwise : measurement.values()[index];
  }
}
