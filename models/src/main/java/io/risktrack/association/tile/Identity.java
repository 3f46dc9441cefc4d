package io.risktrack.association.tile;

import io.risktrack.track.Alert;
import org.jspecify.annotations.Nullable;

/**
 * Who an id's target says that it is.
 *
 * @param label null if it has had none
 * @param trouble null, or one of silent, split and shared. After a split, the label is one that the
 *     target no longer has.
 */
public record Identity(@Nullable String label, Alert.@Nullable Cause trouble) {
  static final Identity UNKNOWN = new Identity(null, null);
}
