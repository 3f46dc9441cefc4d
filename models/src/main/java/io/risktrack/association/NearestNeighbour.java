package io.risktrack.association;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives each detection of a scan to at most one track, optimally, and starts tracks on the rest.
 */
final class NearestNeighbour<T> {
  private final AssociationOptions options;
  private final Geometry geometry;
  private final Area<T> area;
  private final Scan<T> scan;
  private final boolean[] explained;

  NearestNeighbour(AssociationOptions options, Geometry geometry, Area<T> area, Scan<T> scan) {
    this.options = options;
    this.geometry = geometry;
    this.area = area;
    this.scan = scan;
    this.explained = new boolean[scan.detections.size()];
  }

  /** Confirmed tracks choose first, then tentative ones. */
  void run(Associator.Listener<T> listener) {
    List<Candidate<T>> confirmed = new ArrayList<>();
    List<Candidate<T>> tentative = new ArrayList<>();
    area.tracks.forEach(track -> (track.isConfirmed() ? confirmed : tentative).add(track));
    match(confirmed, listener);
    scan.outlook.learn((double) unexplained().count());
    match(tentative, listener);
    if (scan.coverage.starts() && (!scan.isOfBearings() || area.inBearingSpace)) {
      unexplained()
          .limit(Math.max(0, options.mostTracks() - area.size()))
          .forEach(i -> area.tracks.add(begin(i)));
    }
  }

  private IntStream unexplained() {
    return IntStream.range(0, explained.length).filter(i -> !explained[i]);
  }

  private void match(List<Candidate<T>> tracks, Associator.Listener<T> listener) {
    List<List<Assignment.Edge>> edges =
        tracks.stream().map(track -> scan.edges(track, i -> !explained[i])).toList();
    int[] choices = Assignment.solve(edges, explained.length);
    for (int i = 0; i < choices.length; i++) {
      Candidate<T> track = tracks.get(i);
      int choice = choices[i];
      if (choice == Assignment.NONE) {
        track.score -= scan.covers(track) ? scan.missCost : 0;
        continue;
      }
      for (Assignment.Edge edge : edges.get(i)) {
        track.score -= edge.column() == choice ? edge.cost() + scan.missCost : 0;
      }
      track.capScore(options);
      geometry.update(track, scan.detections.get(choice));
      track.take(scan.held(choice), options, listener);
      explained[choice] = true;
    }
  }

  private Candidate<T> begin(int index) {
    Detection<T> detection = scan.detections.get(index);
    return Candidate.begin(
        geometry.start(detection), detection.time(), List.of(scan.held(index)), options);
  }
}
