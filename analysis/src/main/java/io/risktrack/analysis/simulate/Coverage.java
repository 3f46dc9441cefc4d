package io.risktrack.analysis.simulate;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.SensorModel;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.sensor.Place;
import java.util.function.Predicate;

/** Where a model says that its sensors see. A simulated sensor detects nothing elsewhere. */
final class Coverage {
  private final Model model;

  Coverage(Model model) {
    this.model = model;
  }

  /** The origin, or if no sensor sees that, the place of the sensor that is nearest to it. */
  Place centre() {
    Place nearest = null;
    for (Station station : model.stations().all()) {
      Frame.Projected at = station.at();
      if (at == null || of(station, at.place()).test(Place.ORIGIN)) {
        return Place.ORIGIN;
      }
      if (nearest == null || at.place().distance(Place.ORIGIN) < nearest.distance(Place.ORIGIN)) {
        nearest = at.place();
      }
    }
    return requireNonNull(nearest);
  }

  /** Whether a sensor that is at one place sees another. */
  Predicate<Place> of(Station station, Place at) {
    AssociationOptions association = model.association();
    SensorModel sensor = association == null ? null : association.sensor(station.name());
    return place ->
        sensor == null || sensor.options().covers(place.x() - at.x(), place.y() - at.y(), 0) > 0;
  }
}
