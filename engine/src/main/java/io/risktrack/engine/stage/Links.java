package io.risktrack.engine.stage;

import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How much later than the others' each sensor's records of a given time reach one target or area.
 * So an old log has no delays, and a clock that is ahead looks like a faster link.
 *
 * <p>Delays and the wall clock are in milliseconds, and measurements' times in microseconds.
 */
final class Links {
  /** The least wait covers a delay of this much. A known delay is given as much to spare. */
  private static final long JITTER = 500;

  /** A delay rises at once, and falls over about this long. A sensor votes for as long. */
  private static final long USUAL = 60_000;

  /** A sensor that is silent for this long is no longer waited for. */
  private static final long MEMORY = 600_000;

  /**
   * It stands for any sensor that keeps to the wall clock, and has yet to be heard. No record has
   * this name.
   */
  private static final String WALL_CLOCK = "\0";

  /** Empty while every link is fast, as for nearly every key. */
  private final Map<String, Link> bySensor = new LinkedHashMap<>(0);

  /** The newest time, its sensor, and when the fastest link would have brought it. */
  private long frontier;

  private String leader;
  private long reached;
  private long slowest;

  /** What to do with a measurement. */
  enum Verdict {
    TAKE,
    /** Its sensor is far from most of the others. */
    REFUSE,
    /** Most sensors keep its time, and the key must now do so. */
    FOLLOW
  }

  private static final class Link {
    /** It is below 0 only for a clock that is too far ahead to wait for. */
    long delay;

    long heard;

    /** Since when it has been about this far out. */
    long since;

    boolean outvoted;
  }

  private Links(long frontier, String leader, long reached) {
    this.frontier = frontier;
    this.leader = leader;
    this.reached = reached;
  }

  static Links startingWith(Reading first, long maxWait) {
    Links links = new Links(first.time(), first.sensor(), first.arrival());
    long lead = first.time() / 1000 - first.arrival();
    if (lead >= JITTER && lead <= maxWait) {
      links.slow(WALL_CLOCK, lead, first.arrival());
    }
    return links;
  }

  long frontier() {
    return frontier;
  }

  /**
   * The latest time of which every sensor's records should have come, at a moment on the wall
   * clock.
   */
  long complete(long moment) {
    return slowest < JITTER
        ? Long.MAX_VALUE
        : frontier
            + 1000
                * (Math.min(Math.max(moment, reached) - reached, MEMORY + slowest)
                    - slowest
                    - JITTER);
  }

  /**
   * By how much a sensor trails the others, or below 0 leads them, if that is too far to wait;
   * otherwise 0.
   */
  long excess(String sensor, long maxWait) {
    Link link = bySensor.get(sensor);
    return link != null && isTooFar(link.delay, maxWait) ? link.delay : 0;
  }

  /**
   * By how much the fastest link leads the wall clock, unless the whole feed is ahead. That much is
   * a clock's fault, and does not count against the others' delays.
   */
  private long lead(long maxWait) {
    long lead = frontier / 1000 - reached;
    return lead > maxWait ? 0 : Math.max(0, lead);
  }

  private boolean isTooFar(long delay, long maxWait) {
    return Math.abs(delay - lead(maxWait)) > maxWait;
  }

  /** Learns from a measurement, which is premature if it runs ahead of the key's own clock. */
  Verdict hear(Reading reading, boolean premature, long maxWait) {
    String sensor = reading.sensor();
    long now = reading.arrival();
    long delay = (frontier - reading.time()) / 1000 + now - reached;
    boolean leads = reading.time() > frontier;
    boolean other = !sensor.equals(leader);
    Link link = bySensor.get(sensor);
    boolean outvoted = link != null && link.outvoted;
    if (leads
        ? (premature && isTooFar(delay, maxWait)) || (outvoted && slowest - delay > maxWait)
        : isTooFar(delay, maxWait)) {
      return other ? dissent(reading, delay, maxWait) : Verdict.TAKE;
    }
    // Between two times, only a live feed's wall clock says how fast a link is.
    boolean live = Math.abs(now - reading.time() / 1000) <= 2 * maxWait;
    if (other && !leads && delay >= JITTER) {
      link = slow(sensor, delay, now, maxWait);
    } else if (other && live && delay <= -JITTER && delay >= -maxWait) {
      // This is now the fastest link, so every other trails it by that much more.
      for (Link each : bySensor.values()) {
        if (!each.equals(link) && each.delay >= 0 && !isTooFar(each.delay, maxWait)) {
          each.delay -= delay;
          slowest = Math.max(slowest, each.delay);
        }
      }
      slow(leader, -delay, now, maxWait);
    }
    if (!bySensor.isEmpty()) {
      link = link != null ? link : slow(sensor, 0, now);
      link.outvoted = false;
      link.delay = link.delay < 0 || isTooFar(link.delay, maxWait) ? 0 : link.delay;
      if (other && delay < link.delay) {
        link.delay -=
            (link.delay - Math.max(0, delay))
                * Math.min(Math.max(0, now - link.heard), USUAL)
                / USUAL;
      }
      link.heard = now;
    }
    if (leads) {
      advance(reading, link == null ? 0 : link.delay, maxWait);
    }
    return Verdict.TAKE;
  }

  private Link slow(String sensor, long delay, long now, long maxWait) {
    if (excess(sensor, maxWait) != 0) {
      bySensor.remove(sensor);
    }
    return slow(sensor, delay, now);
  }

  private Link slow(String sensor, long delay, long now) {
    Link link = bySensor.computeIfAbsent(sensor, name -> new Link());
    link.delay = Math.max(link.delay, delay);
    link.heard = now;
    slowest = Math.max(slowest, link.delay);
    return link;
  }

  /**
   * Moves the frontier on, and about once in a second of it lets go of the delays that have passed.
   */
  private void advance(Reading reading, long delay, long maxWait) {
    boolean due = reading.time() / Times.SECOND != frontier / Times.SECOND;
    frontier = reading.time();
    leader = reading.sensor();
    reached = reading.arrival() - delay;
    if (due && !bySensor.isEmpty()) {
      bySensor.values().removeIf(link -> reading.arrival() - link.heard > MEMORY);
      slowest =
          bySensor.values().stream()
              .mapToLong(link -> link.delay)
              .filter(each -> !isTooFar(each, maxWait))
              .max()
              .orElse(0);
      if (bySensor.values().stream().allMatch(link -> Math.abs(link.delay) < JITTER)) {
        bySensor.clear();
      }
    }
  }

  /**
   * A sensor that is too far out is not waited for. But if more sensors have steadily kept its time
   * than the key's, for long enough that all have been counted, they are right.
   */
  private Verdict dissent(Reading reading, long delay, long maxWait) {
    long now = reading.arrival();
    bySensor.computeIfAbsent(
        leader,
        name -> {
          Link own = new Link();
          own.heard = reached;
          return own;
        });
    Link link = bySensor.computeIfAbsent(reading.sensor(), name -> new Link());
    if (!isTooFar(link.delay, maxWait) || Math.abs(delay - link.delay) > maxWait) {
      link.delay = delay;
      link.since = now;
    }
    link.heard = now;
    if (now - link.since <= maxWait
        || votes(delay, now, maxWait)
            <= Math.max(votes(lead(maxWait), now, maxWait), link.outvoted ? 0 : 1)) {
      return link.outvoted ? Verdict.REFUSE : Verdict.TAKE;
    }
    for (Link each : bySensor.values()) {
      each.outvoted = Math.abs(each.delay - delay) > maxWait;
      each.delay = each.outvoted ? each.delay - delay : Math.max(0, each.delay - delay);
      each.since = now;
    }
    advance(reading, 0, maxWait);
    return Verdict.FOLLOW;
  }

  private long votes(long delay, long now, long maxWait) {
    return bySensor.entrySet().stream()
        .filter(each -> !each.getKey().equals(WALL_CLOCK))
        .map(Map.Entry::getValue)
        .filter(link -> now - link.heard <= USUAL && Math.abs(link.delay - delay) <= maxWait)
        .count();
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(frontier);
    Binary.write(leader, out);
    out.writeLong(reached);
    Binary.writeCount(Math.max(0, slowest), out);
    Codec.writeMap(
        bySensor,
        Binary::write,
        (link, to) -> {
          to.writeLong(link.delay);
          to.writeLong(link.heard);
          to.writeLong(link.since);
          to.writeBoolean(link.outvoted);
        },
        out);
  }

  static Links read(DataInput in, NameCache names) throws IOException {
    Links links = new Links(in.readLong(), names.read(in), in.readLong());
    links.slowest = Binary.readCount(in);
    Codec.readMap(
        links.bySensor,
        names::read,
        from -> {
          Link link = new Link();
          link.delay = from.readLong();
          link.heard = from.readLong();
          link.since = from.readLong();
          link.outvoted = from.readBoolean();
          return link;
        },
        in);
    return links;
  }
}
