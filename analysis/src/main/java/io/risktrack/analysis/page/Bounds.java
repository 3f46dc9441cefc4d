package io.risktrack.analysis.page;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SortedMap;

/** The box about some places on one map. On the globe it may lie across the date line. */
final class Bounds {
  private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics eastward = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();

  void include(TrackPoint point) {
    if (point.isPlaced()) {
      xs.accept(point.x());
      eastward.accept(point.x() < 0 ? point.x() + 360 : point.x());
      ys.accept(point.y());
    }
  }

  /** The planes that have anything on them. */
  static List<Snapshot.Plane> planes(SortedMap<String, Bounds> byName) {
    return byName.entrySet().stream()
        .filter(entry -> entry.getValue().xs.getCount() > 0)
        .map(
            entry ->
                new Snapshot.Plane(
                    entry.getKey(), entry.getValue().box(entry.getKey().equals(Snapshot.GLOBE))))
        .toList();
  }

  private Coastlines.Box box(boolean onGlobe) {
    // Places all round the world are shown about Greenwich.
    double turned = eastward.getMax() - eastward.getMin();
    DoubleSummaryStatistics across =
        onGlobe && turned < 180 && xs.getMax() - xs.getMin() > 180 ? eastward : xs;
    return new Coastlines.Box(across.getMin(), ys.getMin(), across.getMax(), ys.getMax());
  }
}
