package io.risktrack.association.scan;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Locus;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Groups one area's detections into scans. Unless the model states {@code scan}, a scan is a
 * sensor's detections with one time, or those of one revolution if the sensor is found to rotate.
 */
public final class ScanBuilder {
  /** The most that {@link #stepLength} can be. */
  public static final long LONGEST_STEP = Math.round(ScanPeriod.TOLERANCE * ScanPeriod.SLOWEST);

  /**
   * A scan is cut a little short, so that it never holds the next revolution's first detections.
   */
  private static final double REVOLUTION = 0.98;

  /** The period of a sensor that is silent for this many microseconds is forgotten. */
  private static final long MEMORY = 3_600_000_000L;

  /** Between calls, a scan is so small a part of a look at a target that a miss says nothing. */
  private static final double GLANCE = 0.01;

  private final MissedScans missed = new MissedScans();
  private final Map<String, ScanPeriod> periods = new LinkedHashMap<>();
  private long longestPeriod;
  private long lastCleaning = Long.MIN_VALUE;
  private long lastStart = Long.MIN_VALUE;
  private long lastGap;

  /**
   * The shorter of the last two gaps between steps, so that one silence does not pass for a period.
   */
  private long usualGap;

  /** The microseconds that the next step spans: a revolution of the slowest sensor, or else 1. */
  public long stepLength() {
    return lengthOf(longestPeriod);
  }

  private long longestPeriod() {
    return periods.values().stream().mapToLong(ScanPeriod::period).max().orElse(0);
  }

  private static long lengthOf(long period) {
    return Math.max(1, Math.round(REVOLUTION * period));
  }

  /** Begins a step whose detections lie between two times. One of labels alone is no scan. */
  public StepTimes begin(long start, long end, boolean labelled, AssociationOptions options) {
    long period = Math.max(Math.round(options.scan() * 1e6), Math.max(longestPeriod, usualGap));
    if (lastStart != Long.MIN_VALUE && !labelled) {
      usualGap = Math.min(lastGap, start - lastStart);
      lastGap = start - lastStart;
    }
    lastStart = labelled ? lastStart : start;
    return new StepTimes(start, end, options.coastMicros(period));
  }

  /**
   * Returns one step's scans in order of time, and learns from them.
   *
   * @param bySensor each sensor's detections in order of time, and the sensors in order of name
   */
  public <T> List<Scan<T>> build(
      List<List<Detection<T>>> bySensor, StepTimes times, AssociationOptions options) {
    List<Scan<T>> scans = new ArrayList<>(bySensor.size());
    // A rotating sensor's scans have no times of their own.
    List<Scan<T>> timed = new ArrayList<>(bySensor.size());
    boolean changed = false;
    for (List<Detection<T>> own : bySensor) {
      String sensor = own.get(0).report().sensor();
      int first = scans.size();
      if (options.fuse() && isReceiver(sensor, own, options)) {
        own.forEach(report -> scans.add(Scan.of(sensor, 0, List.of(report))));
        continue;
      }
      ScanPeriod learner;
      if (options.scan() > 0 || options.calls() != null) {
        learner = periods.get(sensor);
        scans.add(Scan.of(sensor, options.calls() == null ? 1 : GLANCE, own));
      } else {
        learner = periods.computeIfAbsent(sensor, name -> new ScanPeriod());
        long period = learner.period();
        split(sensor, own, lengthOf(period), times.start() + stepLength(), scans);
        learn(learner, own, options);
        changed |= learner.period() != period;
      }
      for (int i = first; i < scans.size() && (learner == null || learner.period() == 0); i++) {
        timed.add(scans.get(i));
      }
    }
    if (times.start() >= lastCleaning + MEMORY) {
      lastCleaning = times.start();
      missed.forgetBefore(times.start() - MEMORY);
      changed |= periods.values().removeIf(learner -> times.start() - learner.lastSeen > MEMORY);
    }
    if (changed) {
      longestPeriod = longestPeriod();
    }
    if (options.calls() == null) {
      scans.addAll(missed.of(timed, times, options));
    }
    scans.sort(Comparator.comparingLong(Scan::middle));
    return scans;
  }

  /**
   * Whether a sensor only receives the places that targets report, as one of AIS does. Its first
   * detection with no label shows that it scans.
   */
  private <T> boolean isReceiver(
      String sensor, List<Detection<T>> detections, AssociationOptions options) {
    if (detections.stream().allMatch(Detection::isLabelled)) {
      return !periods.containsKey(sensor)
          && requireNonNull(options.sensor(sensor)).locus() == Locus.POINT;
    }
    periods.computeIfAbsent(sensor, name -> new ScanPeriod()).lastSeen = detections.get(0).time();
    return false;
  }

  /**
   * A faster sensor than the slowest fits several scans into a step, of which the last is partial.
   */
  private static <T> void split(
      String sensor,
      List<Detection<T>> detections,
      long length,
      long stepEnd,
      List<Scan<T>> scans) {
    for (int first = 0, end = 0; first < detections.size(); first = end) {
      long start = detections.get(first).time();
      while (end < detections.size() && detections.get(end).time() < start + length) {
        end++;
      }
      double share =
          first == 0 ? 1 : Math.max(0.1, Math.min(1, (double) (stepEnd - start) / length));
      scans.add(Scan.of(sensor, share, detections.subList(first, end)));
    }
  }

  private static <T> void learn(
      ScanPeriod learner, List<Detection<T>> detections, AssociationOptions options) {
    learner.lastSeen = detections.get(detections.size() - 1).time();
    if (learner.wants(learner.lastSeen)) {
      SensorModel model = requireNonNull(options.sensor(detections.get(0).report().sensor()));
      for (Detection<T> detection : detections) {
        if (learner.wants(detection.time()) && !detection.isEmpty()) {
          learner.add(detection.time(), model.place(detection));
        }
      }
    }
    learner.update();
  }

  public void write(DataOutput out) throws IOException {
    for (long value : new long[] {longestPeriod, lastCleaning, lastStart, lastGap, usualGap}) {
      out.writeLong(value);
    }
    Codec.writeMap(periods, Binary::write, ScanPeriod::write, out);
    missed.write(out);
  }

  public static ScanBuilder read(DataInput in, int format) throws IOException {
    ScanBuilder builder = new ScanBuilder();
    in.readLong();
    builder.lastCleaning = in.readLong();
    builder.lastStart = in.readLong();
    builder.lastGap = in.readLong();
    builder.usualGap = in.readLong();
    Codec.readMap(builder.periods, Binary::readText, ScanPeriod::read, in);
    if (format >= 3) {
      builder.missed.read(in);
    }
    builder.longestPeriod = builder.longestPeriod();
    return builder;
  }
}
