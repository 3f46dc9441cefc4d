package io.risktrack.engine.guess;

import io.risktrack.association.index.PointIndex;
import io.risktrack.association.scan.ScanPeriod;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds pieces of tracks in one sensor's unlabelled detections, with no knowledge of their noise or
 * speed. A piece grows while the next scan has one detection that is much nearer to its prediction
 * than any other. Clutter seldom keeps that up.
 */
final class PlotLinker {
  /** A piece is believed from this many detections. */
  static final int LEAST = 7;

  /** The nearest detection must be within this share of the distance to the second nearest. */
  private static final double DISTINCT = 0.4;

  /** A piece's second detection is one of this many nearest to its first. */
  private static final int SECONDS = 3;

  private record Plot(Sample sample, Place place) {
    long time() {
      return sample.time();
    }
  }

  private record Bin(List<Plot> plots, PointIndex index) {}

  private final List<Plot> plots;
  private final long revolution;
  private final long period;
  private final Map<Long, Bin> bins = new HashMap<>();
  private final Set<Plot> used = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The samples must be in order of time. */
  PlotLinker(List<Sample> samples, PlanarSensor.Kind kind) {
    plots =
        samples.stream()
            .map(sample -> new Plot(sample, sample.place(kind)))
            .filter(plot -> Double.isFinite(plot.place.x() + plot.place.y()))
            .toList();
    revolution = learnRevolution();
    period = revolution > 0 ? revolution : usualGap();
    plots.stream()
        .collect(Collectors.groupingBy(plot -> Math.floorDiv(plot.time(), period)))
        .forEach(
            (bin, own) ->
                bins.put(bin, new Bin(own, PointIndex.of(own.stream().map(Plot::place).toList()))));
  }

  /** The microseconds that the sensor's antenna takes to turn, or 0 if each scan has one time. */
  long revolution() {
    return revolution;
  }

  private long learnRevolution() {
    ScanPeriod learner = new ScanPeriod();
    for (int i = 0; i < plots.size() && learner.wants(plots.get(i).time()); i++) {
      learner.add(plots.get(i).time(), plots.get(i).place);
      if (i + 1 == plots.size() || plots.get(i + 1).time() > plots.get(i).time()) {
        learner.update();
      }
    }
    return learner.period();
  }

  private long usualGap() {
    long[] gaps =
        IntStream.range(1, plots.size())
            .mapToLong(i -> plots.get(i).time() - plots.get(i - 1).time())
            .filter(gap -> gap > 0)
            .sorted()
            .toArray();
    return gaps.length == 0 ? 1 : gaps[gaps.length / 2];
  }

  /** Pieces that share no detection. Call it once. */
  List<List<Sample>> pieces() {
    List<List<Sample>> pieces = new ArrayList<>();
    for (Plot first : plots) {
      if (used.contains(first)) {
        continue;
      }
      List<Plot> longest =
          nextScan(first, first.place).stream()
              .limit(SECONDS)
              .filter(second -> !used.contains(second))
              .map(second -> grow(first, second))
              .max(Comparator.comparingInt(List::size))
              .orElse(List.of());
      if (longest.size() >= LEAST) {
        used.addAll(longest);
        pieces.add(longest.stream().map(Plot::sample).toList());
      }
    }
    return pieces;
  }

  private List<Plot> grow(Plot first, Plot second) {
    List<Plot> piece = new ArrayList<>(List.of(first, second));
    while (true) {
      Plot last = piece.get(piece.size() - 1);
      Plot earlier = piece.get(Math.max(0, piece.size() - 4));
      double ahead = (double) period / (last.time() - earlier.time());
      Place predicted =
          new Place(
              last.place.x() + ahead * (last.place.x() - earlier.place.x()),
              last.place.y() + ahead * (last.place.y() - earlier.place.y()));
      List<Plot> next = nextScan(last, predicted);
      if (next.isEmpty()
          || used.contains(next.get(0))
          || (next.size() > 1
              && next.get(0).place.distance(predicted)
                  > DISTINCT * next.get(1).place.distance(predicted))) {
        return piece;
      }
      piece.add(next.get(0));
    }
  }

  /** Detections about one period after a plot, the nearest to a place first. */
  private List<Plot> nextScan(Plot after, Place near) {
    long from = after.time() + period / 2;
    List<Plot> found = new ArrayList<>();
    for (long key = Math.floorDiv(from, period);
        key <= Math.floorDiv(from + period, period);
        key++) {
      Bin bin = bins.get(key);
      if (bin != null) {
        Arrays.stream(bin.index.nearest(near.x(), near.y(), Double.POSITIVE_INFINITY, 3 * SECONDS))
            .mapToObj(bin.plots::get)
            .filter(plot -> plot.time() > from && plot.time() <= from + period)
            .forEach(found::add);
      }
    }
    found.sort(Comparator.comparingDouble(plot -> plot.place.distance(near)));
    return found;
  }
}
