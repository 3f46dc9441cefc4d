package io.risktrack.engine;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Alert;
import java.time.Instant;

/**
 * An alert, with the fields of a record on the alerts topic.
 *
 * @param id the same for an alert's raising and its clearing
 * @param worstCaseCost what the filter's own estimate would cost, or NaN
 */
public record AlertRecord(
    String id,
    String model,
    String target,
    Instant time,
    Alert.Kind kind,
    Alert.Status status,
    double worstCaseCost,
    String message) {

  static AlertRecord of(Model model, String target, Alert alert) {
    return new AlertRecord(
        alert.id(),
        model.name(),
        target,
        Times.instant(alert.time()),
        alert.kind(),
        alert.status(),
        alert.worstCaseCost(),
        alert.message());
  }
}
