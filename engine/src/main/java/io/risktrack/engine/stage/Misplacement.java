package io.risktrack.engine.stage;

import io.risktrack.filter.Estimate;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Row;
import java.util.List;
import java.util.stream.Stream;

/** Adds to an estimate the error that unknown offsets leave, which no filter can average away. */
final class Misplacement {
  private Misplacement() {}

  private static double[] of(List<Reading> readings) {
    return readings.isEmpty()
        ? new double[0]
        : readings.get(readings.size() - 1).metadata().misplacement();
  }

  /**
   * Whether that error is over the filter's own. Innovations then say nothing of the sensor's
   * noise.
   */
  static boolean prevails(Estimate estimate, List<Reading> readings) {
    double[] extra = of(readings);
    return extra.length > 0 && extra[0] > estimate.covariance()[0];
  }

  /** Returns a copy if the step's readings have any such error. */
  static Estimate added(Estimate estimate, List<Reading> readings, Model model) {
    double[] extra = of(readings);
    if (extra.length == 0) {
      return estimate;
    }
    Estimate wider = new Estimate(estimate.mean().length);
    wider.set(estimate);
    wider.widen(
        extra,
        Stream.of(Row.X, Row.Y, Row.Z)
            .mapToInt(model.state()::indexOf)
            .filter(i -> i >= 0)
            .toArray());
    return wider;
  }
}
