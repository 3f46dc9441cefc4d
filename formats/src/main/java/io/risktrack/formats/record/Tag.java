package io.risktrack.formats.record;

import io.risktrack.math.Binary;
import io.risktrack.track.Alert;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * What a reading says of who its target is.
 *
 * @param label in a model that fuses labels: the record's target on the way to association, and the
 *     track's identity on the way from it
 * @param trouble what association has found wrong with that identity
 * @param attributes by the model's names for them. They are never changed.
 */
public record Tag(
    @Nullable String label, Alert.@Nullable Cause trouble, SortedMap<String, String> attributes) {
  public static final Tag NONE = new Tag(null, null, Collections.emptySortedMap());

  static final Comparator<Tag> BY_LABEL =
      Comparator.comparing(Tag::label, Comparator.nullsFirst(Comparator.naturalOrder()));

  public boolean isEmpty() {
    return label == null && attributes.isEmpty();
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(label == null ? "" : label, out);
    Binary.write(trouble == null ? "" : trouble.name(), out);
    Attributes.write(attributes, out);
  }

  public static Tag read(DataInput in) throws IOException {
    String label = Binary.readText(in);
    String trouble = Binary.readText(in);
    return new Tag(
        label.isEmpty() ? null : label,
        trouble.isEmpty() ? null : Alert.Cause.valueOf(trouble),
        Attributes.read(in));
  }
}
