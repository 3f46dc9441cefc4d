package io.risktrack.association.tile;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.scan.StepTimes;
import io.risktrack.association.state.Sighting;
import io.risktrack.association.state.StateLayout;
import io.risktrack.association.state.TrackFilter;

/** Tells whether a new track is of a target that was lost. Use one for each thread. */
public final class Recogniser {
  private final AssociationOptions options;
  private final TrackFilter filter;

  public Recogniser(AssociationOptions options) {
    this.options = options;
    // The tiles warn of a motion that fails.
    this.filter = new TrackFilter(options.space(), warning -> {});
  }

  /** The last time at which a target may be recognised by a sighting. */
  long until(Sighting sighting) {
    return sighting.time() + options.memoryMicros();
  }

  /**
   * The likelihood ratio of one target against two. A new target is taken to appear anywhere within
   * the distance that a fast one covers while it is remembered.
   */
  double ratio(Sighting earlier, Sighting later, StepTimes times) {
    double radius = 2 * options.speed() * Math.max(options.memory(), times.coast() / 1e6);
    return mayHaveMoved(earlier, later, 0) ? filter.recognition(earlier, later, radius) : 0;
  }

  /**
   * Whether one target could have given both, with some microseconds to spare. It is cheap, since a
   * large area may remember thousands of targets.
   */
  boolean mayHaveMoved(Sighting earlier, Sighting later, long spare) {
    double[] from = earlier.branches().get(0);
    double[] to = later.branches().get(0);
    StateLayout layout = filter.layout;
    if (from.length != to.length) {
      return false;
    }
    double seconds = Math.abs(later.time() - earlier.time()) / 1e6;
    double spread =
        Math.sqrt(layout.variance(from, 0) + layout.variance(to, 0))
            + options.speed() * (seconds + spare / 1e6);
    return layout.dimensions() == 1
        || earlier.weights().length + later.weights().length > 2
        || layout.place(layout.coast(from, seconds)).distance(layout.place(to))
            <= options.extent() + options.gate() * spread;
  }
}
