package io.risktrack.analysis.page;

import io.risktrack.sensor.Place;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What is held of one sensor.
 *
 * @param heard when its newest record was written, in the wall clock's milliseconds
 */
record HeldSensor(
    Subject subject,
    Layout.Site site,
    Trail path,
    Trail detections,
    Trail offsets,
    AtomicLong heard) {
  HeldSensor(Subject subject, Layout.Site site) {
    this(subject, site, new Trail(), new Trail(), new Trail(), new AtomicLong());
  }

  /** Clutter comes late, and says nothing new of where its sensor has been. */
  void move(long time, Place place, long allowance) {
    TrackPoint last = path.at(Long.MAX_VALUE);
    if (last == null || (time > last.time() && (last.x() != place.x() || last.y() != place.y()))) {
      path.add(new TrackPoint(time, place), allowance);
    }
  }

  /** Where its records had it at a time, or first; and failing those, where its model has it. */
  @Nullable TrackPoint at(long time) {
    TrackPoint then = path.at(time);
    TrackPoint known = then == null ? path.first() : then;
    Place fixed = site.place();
    return known != null || fixed == null ? known : new TrackPoint(0, fixed);
  }

  /** Returns how many of its trails hold records. */
  int trim(long allowance) {
    path.trim(allowance);
    return (detections.trim(allowance) ? 1 : 0) + (offsets.trim(allowance) ? 1 : 0);
  }
}
