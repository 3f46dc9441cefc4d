package io.risktrack.track.recovery;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.start.Initiator;
import io.risktrack.motion.Switching;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.report.Differences;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.DifferenceSensor;
import io.risktrack.sensor.spatial.Vectors;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import io.risktrack.track.Tracker;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Steps the tracks of sensors of which one step may not fix a place. It starts a track from its
 * target's recent readings, and starts it again when it is lost or adrift. Use one for each thread.
 */
public record Reacquirer(Tracker tracker, Initiator initiator, Switching motion, Axes axes) {
  /** A measurement is an outlier beyond this squared distance for each value. */
  private static final double OUTLIER = 9;

  /** Empty unless tracks start from their first measurements. */
  public static Optional<Reacquirer> of(Tracker tracker, StateSpace space) {
    return space
        .initiator()
        .map(
            initiator ->
                new Reacquirer(
                    tracker, initiator, space.motion(), Axes.of(space.motion().state())));
  }

  /**
   * Takes a step, as {@link Tracker#step} does.
   *
   * @param readings that the measurements were made of
   * @param recall makes a step of earlier readings, with the seconds to it from this one
   */
  public <R> void step(
      Track track,
      RecentSteps<R> recent,
      OutlierScreen screen,
      String target,
      long time,
      List<Measurement> given,
      List<R> readings,
      Function<List<R>, Step> recall,
      Tracker.Listener listener) {
    Supplier<List<Step>> earlier = () -> recent.readings().map(recall).toList();
    double seconds = (time - track.time()) / 1e6;
    if (track.isStarted() && recent.isSilence(seconds) && isAdrift(track, seconds, given)) {
      tracker.end(track, target, time, listener);
      recent.clear();
    } else if (track.isStarted()
        && recent.isDue(true)
        && initiator.fix(new Step(0, given, earlier.get())).filter(recent::prefers).isPresent()) {
      track.giveUp();
    }
    List<Measurement> measurements =
        track.isStarted() ? given.stream().map(screen::screen).toList() : given;
    boolean searches = track.isStarted() || recent.isDue(false);
    tracker.step(
        track,
        target,
        time,
        measurements,
        searches ? earlier : List::of,
        new Tracker.Listener() {
          @Override
          public void estimate(long time, Estimate estimate) {
            if (estimate.isFirst()) {
              recent.clear();
              screen.clear();
            } else {
              recent.note(readings, outlierShare(measurements, estimate));
              for (int i = 0; i < measurements.size(); i++) {
                screen.note(measurements.get(i), estimate.innovations().distance(i));
              }
            }
            listener.estimate(time, estimate);
          }

          @Override
          public @Nullable String objection(Estimate estimate) {
            return initiator.isUnderground(estimate.mean(), measurements)
                ? "it has gone below its sensors, and below prior.height"
                : null;
          }

          @Override
          public void alert(Alert alert) {
            listener.alert(alert);
          }

          @Override
          public void refuse(int index, Tracker.Refusal refusal, String cause) {
            listener.refuse(index, refusal, cause);
          }
        });
    if (!track.isStarted()) {
      recent.keep(readings);
    }
  }

  /**
   * Whether a silence has left a track so vague that a ring of distance bends within it by more
   * than the sensor's error. A ping that several heard finds its own place, and is adrift only when
   * the doubt outgrows its array.
   */
  private boolean isAdrift(Track track, double seconds, List<Measurement> measurements) {
    int east = axes.position()[0];
    double variance =
        IntStream.range(0, motion.modes().size())
            .mapToDouble(
                mode ->
                    motion.share(mode) * motion.modes().get(mode).noise(seconds).get(east, east))
            .sum();
    Place place = axes.place(track.estimate());
    for (Measurement measurement : measurements) {
      double distance =
          measurement
              .places()
              .mapToDouble(sensor -> Vectors.length(Vectors.plus(sensor, -1, place)))
              .average()
              .orElseThrow();
      double sigma = Math.sqrt(measurement.instrument().sensor().covariance(0, 0));
      double limit =
          measurement.values().length > 1
              ? 4 * distance * distance
              : Math.max(distance, 25 * sigma) * sigma;
      if (!measurement.isDistance() || variance <= limit) {
        return false;
      }
    }
    return !measurements.isEmpty();
  }

  /**
   * The share of a step's values that the filter has discounted. One with no tails and no gate
   * always pulls its track back.
   */
  private static double outlierShare(List<Measurement> measurements, Estimate estimate) {
    double outliers = 0;
    double all = 0;
    for (int i = 0; i < measurements.size(); i++) {
      Measurement measurement = measurements.get(i);
      Instrument instrument = measurement.instrument();
      int size = measurement.values().length;
      DifferenceSensor joint = Differences.joint(measurement);
      if (joint != null) {
        outliers +=
            Arrays.stream(joint.errors(measurement.residual(estimate.mean()), 0))
                .filter(error -> error * error > OUTLIER)
                .count();
      } else if (instrument.hasTails() || instrument.hasGate()) {
        outliers += estimate.innovations().distance(i) > OUTLIER * size ? size : 0;
      }
      all += size;
    }
    return outliers / Math.max(all, 1);
  }
}
