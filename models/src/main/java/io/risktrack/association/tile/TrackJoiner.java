package io.risktrack.association.tile;

import io.risktrack.association.model.Detection;
import io.risktrack.association.scan.StepTimes;
import io.risktrack.association.state.Sighting;
import io.risktrack.association.state.TrackReport;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Makes one picture of an area from its tiles' tracks, and gives the targets their ids.
 *
 * <p>Near a border, several tiles follow one target, and their tracks take the same detections. One
 * of them owns the id, and only its detections are passed on. The id moves to another tile's track
 * when the target is well inside that tile. No detection goes to more than one target.
 *
 * <p>An id outlives its track for a while, and goes to a new track that is likelier to be of the
 * same target than of another.
 */
public final class TrackJoiner {
  /** The share of the margin by which a target passes a border before it changes tile. */
  private static final double HYSTERESIS = 0.25;

  /** A track may take over an id if at least this share of its detections went to that target. */
  private static final double FOLLOWS = 0.2;

  /** An owner that loses this share of its detections to one older target is that target too. */
  private static final double DUPLICATE = 0.75;

  private static final long SWEEP = 1_000_000;

  private final Map<TileTrack.Key, TileTrack> tracks = new LinkedHashMap<>();
  private final Map<Long, TileTrack> owners = new TreeMap<>();
  private final List<Remembered> remembered = new ArrayList<>();

  /** It is stored with the tracks. */
  public final SensorBoard sensors = new SensorBoard();

  private PassedDetections passed = new PassedDetections();
  private long lastId;
  private long lastSweep = Long.MIN_VALUE;

  /** Receives what comes of a step. Ids count from 1 within the area. */
  public interface Listener<T> {
    /** An id starts, or returns after it ended at the time {@code since}, which is otherwise 0. */
    void confirmed(long id, long since);

    /** A detection belongs to a target. It may be one from before the confirmation. */
    void assigned(long id, Detection<T> detection);

    /** An id ends, and does not return after a time. */
    void ended(long id, long since, long until);
  }

  /** An id that ended at one time, and may return until another. */
  private record Remembered(long id, long ended, long until, Sighting sighting) {
    void write(DataOutput out) throws IOException {
      Binary.writeCount(id, out);
      out.writeLong(ended);
      out.writeLong(until);
      sighting.write(out);
    }

    static Remembered read(DataInput in) throws IOException {
      return new Remembered(Binary.readCount(in), in.readLong(), in.readLong(), Sighting.read(in));
    }
  }

  private record Reported<T>(TileTrack track, TrackReport<T> report) {}

  /** Takes note of a step's detections, whose serial numbers end with this one. */
  public void advance(long lastSerial, int count) {
    passed.advance(lastSerial, count);
  }

  /** Takes over tracks that had ids before there were tiles. Their numbers are those ids. */
  public void adopt(
      List<? extends TrackReport<?>> confirmed, long usedIds, Tiling tiling, long time) {
    lastId = Math.max(lastId, usedIds);
    for (TrackReport<?> report : confirmed) {
      TileTrack track =
          new TileTrack(
              new TileTrack.Key(tiling.tileOf(report.place()), report.number()),
              report.place(),
              time);
      tracks.put(track.key, track);
      own(track, report.number());
    }
  }

  /** Ends every target at a time, and forgets all but the ids that have been used. */
  public <T> void endAll(long time, Listener<T> listener) {
    List.copyOf(owners.values()).forEach(owner -> end(owner, time, listener));
    tracks.clear();
    remembered.clear();

    passed = new PassedDetections();
  }

  /** Takes every tile's reports of one step. */
  public <T> void step(
      SortedMap<Tile, List<TrackReport<T>>> reports,
      StepTimes times,
      Tiling tiling,
      Recogniser recogniser,
      Listener<T> listener) {
    List<TileTrack> gone = new ArrayList<>();
    if (times.start() >= lastSweep + SWEEP) {
      lastSweep = times.start();
      tracks.values().stream()
          .filter(track -> times.start() - track.lastReport > times.coast())
          .forEach(gone::add);
      gone.forEach(track -> tracks.remove(track.key));
      remembered.removeIf(lost -> lost.until < times.start());
    }
    List<Reported<T>> reported = new ArrayList<>();
    reports.forEach(
        (tile, list) -> list.forEach(report -> note(tile, report, times, reported, gone)));

    // Older targets choose first, and tracks with no id come last.
    reported.sort(
        Comparator.comparingLong(entry -> entry.track.id == 0 ? Long.MAX_VALUE : entry.track.id));
    Map<Long, Long> targetOf = new HashMap<>();
    for (Reported<T> entry : reported) {
      TileTrack track = entry.track;
      for (Detection<T> detection : entry.report.detections()) {
        if (detection.time() >= times.start() || !passed.contains(detection.serial())) {
          track.count(targetOf.getOrDefault(detection.serial(), 0L));
        }
      }
      if (track.id == 0 && track.novelty > 0.5 && isHome(track, tiling)) {
        identify(entry, times, recogniser, listener);
      }
      if (track.id != 0) {
        pass(entry, targetOf, listener);
      }
    }
    endDuplicates(reported, times.end(), listener);
    handOver(reported, gone, tiling);
    for (TileTrack track : gone) {
      if (track.id != 0) {
        Sighting last = track.sighting;
        long until = last == null ? times.end() : Math.max(times.end(), recogniser.until(last));
        if (last != null) {
          remembered.add(new Remembered(track.id, times.end(), until, last));
        }
        end(track, until, listener);
      }
    }
  }

  private <T> void note(
      Tile tile,
      TrackReport<T> report,
      StepTimes times,
      List<Reported<T>> reported,
      List<TileTrack> gone) {
    TileTrack.Key key = new TileTrack.Key(tile, report.number());
    TileTrack track =
        report.ended()
            ? tracks.remove(key)
            : tracks.computeIfAbsent(key, any -> new TileTrack(key, report.place(), times.end()));
    if (track == null) {
      return;
    }
    if (report.ended()) {
      gone.add(track);
    } else {
      track.place = report.place();
      track.lastReport = times.end();
      track.sighting = report.sighting();
      reported.add(new Reported<>(track, report));
    }
  }

  private static boolean isHome(TileTrack track, Tiling tiling) {
    return tiling.outside(track.key.tile(), track.place) <= HYSTERESIS * tiling.margin();
  }

  /**
   * Gives a track the id of the target that it followed, if that one's owner has lost it. Otherwise
   * it gets that of a lost target that it resembles, or a new one.
   */
  private <T> void identify(
      Reported<T> entry, StepTimes times, Recogniser recogniser, Listener<T> listener) {
    TileTrack track = entry.track;
    for (Map.Entry<Long, Double> share : track.shared.entrySet()) {
      TileTrack owner = owners.get(share.getKey());
      if (owner != null && share.getValue() > FOLLOWS && owner.lastReport < times.start()) {
        transfer(owner, track);
        return;
      }
    }
    Sighting now = entry.report.sighting();
    double best = 1;
    Runnable choice = () -> announce(track, ++lastId, 0, listener);
    // An owner has lost its target if it had no detection in the later half of the new track's
    // life.
    long midlife = entry.report.firstHit() + (times.end() - entry.report.firstHit()) / 2;
    for (TileTrack owner : owners.values()) {
      Sighting last = owner.sighting;
      double ratio =
          last != null && owner.lastReport < midlife ? recogniser.ratio(last, now, times) : 0;
      if (ratio > best) {
        best = ratio;
        choice = () -> transfer(owner, track);
      }
    }
    for (Remembered lost : remembered) {
      double ratio = times.end() <= lost.until ? recogniser.ratio(lost.sighting, now, times) : 0;
      if (ratio > best) {
        best = ratio;
        choice =
            () -> {
              remembered.removeIf(other -> other.id == lost.id);
              announce(track, lost.id, lost.ended, listener);
              track.lastPassed = lost.ended;
            };
      }
    }
    choice.run();
  }

  private <T> void announce(TileTrack track, long id, long since, Listener<T> listener) {
    own(track, id);
    track.since = since;
    listener.confirmed(id, since);
  }

  private <T> void pass(Reported<T> entry, Map<Long, Long> targetOf, Listener<T> listener) {
    TileTrack track = entry.track;
    long before = track.lastPassed;
    for (Detection<T> detection : entry.report.detections()) {
      if (detection.time() > before && !passed.contains(detection.serial())) {
        passed.add(detection.serial());
        targetOf.put(detection.serial(), track.id);
        track.lastPassed = Math.max(track.lastPassed, detection.time());
        listener.assigned(track.id, detection);
      }
    }
  }

  private <T> void endDuplicates(List<Reported<T>> reported, long time, Listener<T> listener) {
    for (Reported<T> entry : reported) {
      TileTrack track = entry.track;
      if (track.id != 0
          && track.novelty < 1 - DUPLICATE
          && Collections.max(track.shared.values()) > DUPLICATE) {
        end(track, time, listener);
      }
    }
  }

  /** Moves the ids whose owners have ended or left their tiles. An id with no heir stays. */
  private <T> void handOver(List<Reported<T>> reported, List<TileTrack> gone, Tiling tiling) {
    Map<Long, TileTrack> leaving = new HashMap<>();
    Stream.concat(
            gone.stream(),
            reported.stream().map(Reported::track).filter(track -> !isHome(track, tiling)))
        .filter(track -> track.id != 0)
        .forEach(track -> leaving.put(track.id, track));
    record Heir(TileTrack track, long id, double share) {}
    List<Heir> heirs = new ArrayList<>();
    for (TileTrack track : leaving.isEmpty() ? List.<TileTrack>of() : tracks.values()) {
      if (track.id == 0) {
        track.shared.forEach(
            (id, share) -> {
              TileTrack owner = leaving.get(id);
              if (owner != null
                  && share > FOLLOWS
                  && (isHome(track, tiling) || tracks.get(owner.key) != owner)) {
                heirs.add(new Heir(track, id, share));
              }
            });
      }
    }
    heirs.sort(Comparator.comparingDouble(heir -> -heir.share));
    for (Heir heir : heirs) {
      TileTrack owner = heir.track.id == 0 ? leaving.remove(heir.id) : null;
      if (owner != null) {
        transfer(owner, heir.track);
      }
    }
  }

  private void transfer(TileTrack from, TileTrack to) {
    long id = from.id;
    own(to, id);
    to.lastPassed = from.lastPassed;
    to.since = from.since;
    from.id = 0;
    from.novelty = 0;
    from.shared.clear();
    from.shared.put(id, 1.0);
  }

  private void own(TileTrack track, long id) {
    track.id = id;
    track.novelty = 1;
    track.lastPassed = Long.MIN_VALUE;
    track.shared.clear();
    owners.put(id, track);
  }

  private <T> void end(TileTrack track, long until, Listener<T> listener) {
    owners.remove(track.id);
    listener.ended(track.id, track.since, until);
    track.id = 0;
  }

  public void write(DataOutput out) throws IOException {
    Binary.writeCount(lastId, out);
    out.writeLong(lastSweep);
    passed.write(out);
    Codec.writeAll(tracks.values(), TileTrack::write, out);
    Codec.writeAll(remembered, Remembered::write, out);
    sensors.write(out);
  }

  public static TrackJoiner read(DataInput in, int format) throws IOException {
    TrackJoiner joiner = new TrackJoiner();
    joiner.lastId = Binary.readCount(in);
    joiner.lastSweep = in.readLong();
    joiner.passed = PassedDetections.read(in);
    for (TileTrack track : Codec.readAll(from -> TileTrack.read(from, format), in)) {
      joiner.tracks.put(track.key, track);
      if (track.id != 0) {
        joiner.owners.put(track.id, track);
      }
    }
    if (format >= 3) {
      joiner.remembered.addAll(Codec.readAll(Remembered::read, in));
      joiner.sensors.read(in);
    }
    return joiner;
  }
}
