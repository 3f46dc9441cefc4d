package io.risktrack.association.tile;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.calibration.Calibrator;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.offset.OffsetReport;
import io.risktrack.association.scan.StepTimes;
import io.risktrack.math.Codec;
import io.risktrack.track.Alert;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes one published estimate of each sensor's offsets from those of the tiles that it reaches,
 * and says when an offset jumps.
 */
final class OffsetBoard {
  /** The most microseconds between two publications of a sensor that reports. */
  private static final long REMINDER = 60_000_000;

  /** An estimate is news once it has moved by this share of its sigma, or the sigma by as much. */
  private static final double NEWS = 0.5;

  /** Two tiles are at odds beyond this many sigmas. One of them has then missed a jump. */
  private static final double AT_ODDS = 4;

  private static final long PATIENCE = 30 * Calibrator.ROUND;

  private final SortedMap<String, Entry> entries = new TreeMap<>();

  /** No entry's latest report is older, so most steps need not look for silent sensors. */
  private long oldest = Long.MIN_VALUE;

  /**
   * What is known of one sensor.
   *
   * @param tile the one that knows it best
   * @param jump the report that raised its open alert, if it has one
   */
  private record Entry(
      Tile tile, OffsetReport latest, OffsetReport published, @Nullable OffsetReport jump) {
    void write(DataOutput out) throws IOException {
      tile.write(out);
      latest.write(out);
      published.write(out);
      Codec.writeAll(Stream.ofNullable(jump).toList(), OffsetReport::write, out);
    }

    static Entry read(DataInput in) throws IOException {
      return new Entry(
          Tile.read(in),
          OffsetReport.read(in),
          OffsetReport.read(in),
          Codec.readAll(OffsetReport::read, in).stream().findAny().orElse(null));
    }
  }

  /** Takes the tiles' reports of one step. */
  void step(SortedMap<Tile, List<OffsetReport>> reports, StepTimes times, SensorNews news) {
    SortedSet<String> heard = new TreeSet<>();
    reports.forEach(
        (tile, own) ->
            own.forEach(
                report -> {
                  heard.add(report.sensor());
                  oldest = Math.min(oldest, report.time());
                  entries.compute(
                      report.sensor(), (sensor, known) -> take(known, tile, report, times, news));
                }));
    heard.forEach(
        sensor -> entries.computeIfPresent(sensor, (name, entry) -> announce(entry, news)));
    forgetBefore(times.start() - Math.max(AssociationOptions.SENSOR_MEMORY, times.coast()), news);
  }

  private static Entry take(
      @Nullable Entry known, Tile tile, OffsetReport report, StepTimes times, SensorNews news) {
    if (known == null || known.latest.offsets().length != report.offsets().length) {
      if (known != null && known.jump != null) {
        news.cleared(
            report.sensor(), Alert.Cause.OFFSET, known.jump.time(), "its model has changed");
      }
      news.calibrated(report);
      return new Entry(tile, report, report, null);
    }
    OffsetReport old = known.latest;
    // Every tile finds the same jump. It is new while the estimate is nearer its start than its
    // end.
    boolean jumped =
        any(
            report.jumps(),
            i ->
                report.jumps()[i] != 0
                    && Math.abs(report.offsets()[i] - old.offsets()[i])
                        > Math.abs(report.jumps()[i]) / 2);
    if (jumped && known.jump == null) {
      news.jumped(report);
    }
    boolean better =
        !any(
                old.offsets(),
                i ->
                    Math.abs(report.offsets()[i] - old.offsets()[i])
                        > AT_ODDS * (report.sigmas()[i] + old.sigmas()[i]))
            && !any(old.offsets(), i -> report.sigmas()[i] > old.sigmas()[i])
            && (known.jump == null
                || !any(
                    known.jump.jumps(),
                    i ->
                        Math.abs(report.offsets()[i] - old.offsets()[i])
                                > Math.abs(requireNonNull(known.jump).jumps()[i]) / 2
                            && requireNonNull(known.jump).jumps()[i] != 0));
    boolean abandoned = report.time() - old.time() > Math.max(times.coast(), 2 * Calibrator.ROUND);
    return jumped || better || abandoned || tile.equals(known.tile)
        ? new Entry(
            tile, report, known.published, jumped && known.jump == null ? report : known.jump)
        : known;
  }

  /**
   * A jump's alert clears once the offset's sigma is a quarter of what the jump made it. Some
   * geometry never gives that, so half will do after a while.
   */
  private static Entry announce(Entry entry, SensorNews news) {
    OffsetReport now = entry.latest;
    OffsetReport last = entry.published;
    OffsetReport jump = entry.jump;
    boolean due =
        now.time() > last.time()
            && (now.time() - last.time() + 2 * Calibrator.ROUND >= REMINDER
                || any(
                    now.offsets(),
                    i ->
                        Math.abs(now.offsets()[i] - last.offsets()[i]) > NEWS * now.sigmas()[i]
                            || Math.abs(now.sigmas()[i] - last.sigmas()[i])
                                > NEWS * now.sigmas()[i]));
    if (due) {
      news.calibrated(now);
    }
    boolean mended =
        jump != null
            && now.time() - jump.time() >= 3 * Calibrator.ROUND
            && !any(
                now.offsets(),
                i ->
                    jump.jumps()[i] != 0
                        && (now.time() - jump.time() > PATIENCE ? 2 : 4) * now.sigmas()[i]
                            > jump.sigmas()[i]);
    if (jump != null && mended) {
      news.cleared(
          now.sensor(), Alert.Cause.OFFSET, jump.time(), "its offset has been learnt again");
    }
    return new Entry(entry.tile, now, due ? now : last, mended ? null : jump);
  }

  private static boolean any(double[] along, IntPredicate test) {
    return IntStream.range(0, along.length).anyMatch(test);
  }

  /** Publishes every estimate that is newer than its last publication. */
  void flush(SensorNews news) {
    entries.replaceAll((sensor, entry) -> flush(entry, news));
  }

  private static Entry flush(Entry entry, SensorNews news) {
    if (entry.latest.time() > entry.published.time()) {
      news.calibrated(entry.latest);
    }
    return new Entry(entry.tile, entry.latest, entry.latest, entry.jump);
  }

  /** Lets go of the sensors that have been silent since a time. */
  void forgetBefore(long time, SensorNews news) {
    if (time <= oldest) {
      return;
    }
    List<Entry> gone =
        entries.values().stream().filter(entry -> entry.latest.time() < time).toList();
    for (Entry entry : gone) {
      flush(entry, news);
      entries.remove(entry.latest.sensor());
      if (entry.jump != null) {
        news.cleared(
            entry.latest.sensor(),
            Alert.Cause.OFFSET,
            entry.jump.time(),
            "it has stopped reporting");
      }
    }
    oldest =
        entries.values().stream()
            .mapToLong(entry -> entry.latest.time())
            .min()
            .orElse(Long.MAX_VALUE);
  }

  void write(DataOutput out) throws IOException {
    Codec.writeAll(entries.values(), Entry::write, out);
  }

  void read(DataInput in) throws IOException {
    Codec.readAll(Entry::read, in).forEach(entry -> entries.put(entry.latest.sensor(), entry));
  }
}
