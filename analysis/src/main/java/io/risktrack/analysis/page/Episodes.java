package io.risktrack.analysis.page;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The open alerts, and the latest of the rest. */
final class Episodes {
  private final Map<String, Episode> open = new HashMap<>();
  private final Map<String, Episode> over = new LinkedHashMap<>();
  private final int mostOpen;
  private final int mostOver;
  private long changes;
  private @Nullable Index index;

  /**
   * The episodes at one moment. All the alerts that blame a sensor at once are one episode.
   *
   * @param byTarget includes those of the sensors that disagree about it
   */
  record Index(
      List<Episode> all,
      Map<Subject, List<Episode>> byTarget,
      Map<Subject, List<Episode>> bySensor) {
    List<Episode> ofTarget(Subject target) {
      return byTarget.getOrDefault(target, List.of());
    }

    List<Episode> ofSensor(Subject sensor) {
      return bySensor.getOrDefault(sensor, List.of());
    }
  }

  Episodes(int mostOpen, int mostOver) {
    this.mostOpen = mostOpen;
    this.mostOver = mostOver;
  }

  /** Returns false if there is no room for it. */
  synchronized boolean add(PageRecord record, JsonNode alert) {
    String kind = alert.path("kind").asText();
    String status = alert.path("status").asText();
    boolean track = kind.equals(Episode.TRACK);
    boolean sensor = kind.equals(Episode.SENSOR);
    boolean cleared = status.equals("cleared");
    String id = alert.path("id").asText() + (track ? status + record.point().time() : "");
    long time = record.point().time();
    byte[] json = record.point().json();
    Episode raised = open.remove(id);
    Episode episode =
        new Episode(
            id,
            sensor ? record.ofSensor() : record.ofTarget(),
            kind,
            track ? status : alert.path("cause").asText(),
            raised != null
                ? raised.from()
                : time - Math.round(1e6 * alert.path("duration").asDouble()),
            track || cleared ? time : Episode.OPEN,
            raised != null ? raised.raising() : json,
            cleared ? json : null,
            sensor && !record.target().equals("sensor/" + record.sensor())
                ? Set.of(record.target())
                : Set.of());
    index = null;
    changes++;
    over.remove(id);
    if (episode.until() != Episode.OPEN) {
      over.put(id, episode);
    } else if (open.size() < mostOpen) {
      open.put(id, episode);
    } else {
      return false;
    }
    if (over.size() > mostOver) {
      over.remove(over.keySet().iterator().next());
    }
    return true;
  }

  /** It is sorted with no lock held, so that a page does not hold up the topics. */
  Index index() {
    List<Episode> all;
    long version;
    synchronized (this) {
      if (index != null) {
        return index;
      }
      all = Stream.concat(over.values().stream(), open.values().stream()).toList();
      version = changes;
    }
    Index made = index(joined(all));
    synchronized (this) {
      index = version == changes ? made : null;
    }
    return made;
  }

  private static List<Episode> joined(List<Episode> each) {
    List<Episode> all = new ArrayList<>();
    record Blame(Subject sensor, String cause) {}
    Map<Blame, Integer> latest = new HashMap<>();
    for (Episode episode :
        each.stream()
            .sorted(Comparator.comparingLong(Episode::from).thenComparing(Episode::id))
            .toList()) {
      Blame blame = new Blame(episode.about(), episode.cause());
      Integer at = episode.isOfSensor() ? latest.get(blame) : null;
      if (at != null && episode.from() <= all.get(at).until()) {
        all.set(at, all.get(at).join(episode));
      } else if (episode.isOfSensor()) {
        latest.put(blame, all.size());
        all.add(episode.withOwnTargets());
      } else {
        all.add(episode);
      }
    }
    return all;
  }

  private static Index index(List<Episode> all) {
    Index index = new Index(all, new HashMap<>(), new HashMap<>());
    for (Episode episode : all) {
      (episode.isOfSensor() ? index.bySensor : index.byTarget)
          .computeIfAbsent(episode.about(), key -> new ArrayList<>())
          .add(episode);
      for (String target : episode.targets()) {
        index
            .byTarget
            .computeIfAbsent(new Subject(episode.about().model(), target), key -> new ArrayList<>())
            .add(episode);
      }
    }
    return index;
  }
}
