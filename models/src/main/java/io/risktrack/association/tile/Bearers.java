package io.risktrack.association.tile;

import io.risktrack.association.model.Detection;
import io.risktrack.association.model.Label;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Which of an area's ids have which labels. It sees all tiles, as a label may be in any two. */
final class Bearers {
  private final Map<Long, Bearer> byId = new TreeMap<>();
  private final Map<String, SortedMap<Long, Bearer>> byLabel = new HashMap<>();

  boolean isEmpty() {
    return byId.isEmpty();
  }

  @Nullable Bearer of(long id) {
    return byId.get(id);
  }

  /** In order of id. */
  Collection<Bearer> of(String label) {
    return byLabel.getOrDefault(label, Collections.emptySortedMap()).values();
  }

  /** Takes a detection that has gone to an id, and returns what that id then says of itself. */
  Identity take(long id, Detection<?> detection, long coast) {
    Bearer bearer = byId.get(id);
    String name = detection.label();
    if (name != null) {
      if (bearer == null || !bearer.label.name().equals(name)) {
        bearer = add(new Bearer(id, Label.after(null, name, detection.time())));
      }
      long patience = 0;
      for (Bearer other : of(name)) {
        other.elsewhere = Math.min(other.elsewhere + (other.id == id ? 0 : 1), Bearer.PROOF);
        patience = Math.max(patience, other.label.patience());
      }
      bearer.hear(detection, patience);
    } else if (bearer != null) {
      bearer.see(detection, coast);
      disinherit(bearer, coast);
    }
    return bearer == null ? Identity.UNKNOWN : bearer.identity();
  }

  /**
   * A new id with no label has begun beside a labelled one. If the other sensors now leave that one
   * for this, the label has left its target.
   */
  void inherit(long id, Bearer from, long time) {
    add(new Bearer(id, new Label(from.label.name(), time, from.label.gap()))).inherited = true;
  }

  /** If both are still seen some time later, they were two targets all along. */
  private void disinherit(Bearer seen, long coast) {
    if (seen.holds() && of(seen.label.name()).size() > 1) {
      of(seen.label.name()).stream()
          .filter(heir -> heir.inherited && heir.trouble == null)
          .filter(heir -> seen.seen - heir.label.heard() > coast)
          .toList()
          .forEach(heir -> forget(heir.id));
    }
  }

  private Bearer add(Bearer bearer) {
    forget(bearer.id);
    byId.put(bearer.id, bearer);
    byLabel.computeIfAbsent(bearer.label.name(), name -> new TreeMap<>()).put(bearer.id, bearer);
    return bearer;
  }

  /** The id will not return. */
  void forget(long id) {
    Bearer bearer = byId.remove(id);
    if (bearer != null) {
      byLabel.computeIfPresent(
          bearer.label.name(), (name, all) -> all.remove(id) != null && all.isEmpty() ? null : all);
    }
  }

  void write(DataOutput out) throws IOException {
    Codec.writeAll(byId.values(), Bearer::write, out);
  }

  void read(DataInput in) throws IOException {
    Codec.readAll(Bearer::read, in).forEach(this::add);
  }
}
