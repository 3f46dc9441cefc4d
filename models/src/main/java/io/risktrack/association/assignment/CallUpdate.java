package io.risktrack.association.assignment;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.birth.TriangulationInitiator;
import io.risktrack.association.calibration.Calibrator;
import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.BernoulliTrack;
import io.risktrack.association.state.Explanation;
import io.risktrack.association.state.TileStep;
import io.risktrack.association.state.TrackBelief;
import io.risktrack.association.state.TrackFilter;
import io.risktrack.association.state.Witness;
import io.risktrack.association.state.Witnesses;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives a step's detections to the tracks, where targets are heard only when they call. Any
 * detection may be of a track's call. It then tells when the call was made, and every other station
 * either has a detection at the right time, or has missed it. The likeliest calls choose first.
 */
public final class CallUpdate<T> {
  private final TileStep<T> step;
  private final Calibrator<T> calibrator;
  private final Map<Leftover<T>, Double> newcomers;
  private int hypotheses;

  /** A track's call, as it follows from one detection. */
  private record Call<T>(
      BernoulliTrack<T> track, List<Witness<T>> witnesses, Explanation<T> explanation) {
    double logOdds() {
      return explanation.score() + StrictMath.log(track.existence());
    }
  }

  private CallUpdate(TileStep<T> step, Calibrator<T> calibrator, List<SensorState<T>> sensors) {
    this.calibrator = calibrator;
    this.step = step;
    this.newcomers = TriangulationInitiator.newcomers(step, sensors);
  }

  /** Takes one scan of each of these sensors, and returns what is left of each one's detections. */
  public static <T> List<List<Leftover<T>>> assign(
      TileStep<T> step,
      Calibrator<T> calibrator,
      List<Scan<T>> scans,
      List<SensorState<T>> sensors) {
    List<List<Leftover<T>>> leftovers = new ArrayList<>();
    for (int i = 0; i < scans.size(); i++) {
      leftovers.add(open(step.options, scans.get(i), sensors.get(i)));
    }
    new CallUpdate<>(step, calibrator, sensors).run();
    for (int i = 0; i < scans.size(); i++) {
      List<Leftover<T>> own = leftovers.get(i);
      double unexplained = own.stream().mapToDouble(leftover -> leftover.free).sum();
      sensors.get(i).end(scans.get(i), unexplained, step.options);
    }
    return leftovers;
  }

  private static <T> List<Leftover<T>> open(
      AssociationOptions options, Scan<T> scan, SensorState<T> sensor) {
    SensorModel model = requireNonNull(options.sensor(sensor.name));
    List<Leftover<T>> all =
        scan.detections().stream().map(each -> new Leftover<>(each, 1, false)).toList();
    sensor.coverage.extent.add(
        all.stream().flatMap(each -> each.sides(model).stream()).toList(), all.size(), model);
    boolean flood = SensorState.isFlood(all.size(), all.size(), options);
    sensor.keep(sensor.clutter.expected(0), all, flood ? 0 : 1);
    return all;
  }

  private void run() {
    PriorityQueue<Call<T>> queue =
        new PriorityQueue<>(Comparator.comparingDouble(call -> -call.logOdds()));
    List<BernoulliTrack<T>> tracks = new ArrayList<>(step.tile.tracks.all());
    tracks.removeIf(track -> track.ended);
    tracks.sort(Comparator.comparing(track -> !track.isConfirmed()));
    tracks.forEach(track -> queue.addAll(calls(track)));
    List<Call<T>> accepted = new ArrayList<>();
    while (!queue.isEmpty()) {
      Call<T> call = queue.remove();
      List<Explanation.Claim<T>> chosen = call.explanation.chosen();
      if (chosen.stream().noneMatch(claim -> claim.leftover().taken)) {
        accepted.add(call);
        chosen.forEach(claim -> claim.leftover().take());
      } else {
        // What is left of it may still be a call.
        call.explanation.looks.stream()
            .filter(look -> look.chosen() != null && !look.chosen().leftover().taken)
            .findFirst()
            .map(
                look ->
                    call(
                        call.track,
                        call.witnesses,
                        look.witness(),
                        requireNonNull(look.chosen()).leftover(),
                        requireNonNull(look.chosen()).side()))
            .ifPresent(queue::add);
      }
    }
    accepted.sort(Comparator.comparingLong(call -> call.explanation.time));
    accepted.forEach(this::apply);
  }

  private List<Call<T>> calls(BernoulliTrack<T> track) {
    List<Witness<T>> witnesses =
        Witnesses.covering(track.place(), step.witnesses.near(track.place(), 0));
    List<Call<T>> calls = new ArrayList<>();
    Set<Leftover<T>> used = new HashSet<>();
    for (Witness<T> witness : witnesses) {
      for (Leftover<T> leftover : witness.scans().get(0).leftovers()) {
        for (Side<T> side : leftover.sides(witness.model())) {
          if (++hypotheses > step.options.budget().hypotheses()) {
            step.warn(
                "A step has used up association.budget.hypotheses, so some calls went unweighed");
            return calls;
          }
          Call<T> call =
              used.contains(leftover) ? null : call(track, witnesses, witness, leftover, side);
          if (call != null) {
            calls.add(call);
            call.explanation.chosen().forEach(claim -> used.add(claim.leftover()));
          }
        }
      }
    }
    return calls;
  }

  /**
   * Null unless the call is likelier than clutter, and than a new target. A neighbour's call may
   * well fit this track at two stations.
   */
  private @Nullable Call<T> call(
      BernoulliTrack<T> track,
      List<Witness<T>> witnesses,
      Witness<T> first,
      Leftover<T> leftover,
      Side<T> side) {
    long time = side.detection().time();
    TrackBelief belief = track.belief.copy();
    step.filter.predict(belief, time);
    double[] g = belief.merged();
    double prior = step.filter.awaitCall(g, side) / requireNonNull(step.options.calls()).interval();
    Explanation<T> explanation =
        new Explanation<>(
            step, g, belief.time(), track.detectability.copy(), StrictMath.log(prior));
    if (!explanation.assume(first, first.scans().get(0), leftover, side, g)) {
      return null;
    }
    for (Witness<T> witness : witnesses) {
      if (witness.sensor() != first.sensor()) {
        explanation.hear(witness, witness.scans().get(0));
      }
    }
    Call<T> call = new Call<>(track, witnesses, explanation);
    return explanation.chosen().stream()
            .allMatch(
                claim ->
                    call.logOdds() > Math.max(0, newcomers.getOrDefault(claim.leftover(), 0.0)))
        ? call
        : null;
  }

  private void apply(Call<T> call) {
    BernoulliTrack<T> track = call.track;
    TrackBelief belief = track.belief;
    List<Explanation.Claim<T>> chosen = call.explanation.chosen();
    step.filter.predict(belief, call.explanation.time);
    step.filter.awaitCall(belief, chosen.get(0).side());
    for (Explanation.Claim<T> claim : chosen) {
      Side<T> side = claim.side();
      double[] point =
          step.filter.layout.coast(call.explanation.belief(), side.after(belief.time()));
      TrackFilter.Posterior posterior =
          step.filter.hypothesise(
              belief, belief.branches().get(0), side, point, Double.POSITIVE_INFINITY);
      if (posterior != null) {
        step.filter.update(belief, List.of(posterior), new double[] {1});
      }
      track.detections.add(side.detection());
    }
    calibrator.learn(track, chosen.stream().map(claim -> claim.side().detection()).toList());
    track.detectability = call.explanation.detectability();
    track.detectability.predict(belief.time(), false);
    track.credit(1 + StrictMath.exp(call.explanation.score()));
    track.lastHit = belief.time();
    step.touched.add(track);
  }
}
