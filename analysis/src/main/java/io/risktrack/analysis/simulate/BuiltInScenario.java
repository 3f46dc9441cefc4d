package io.risktrack.analysis.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.JsonText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The scenarios that need no model file. All but the first three are of raw detections. */
public enum BuiltInScenario {
  RADAR,
  PASSIVE,
  OBSERVER,
  FIELD,
  RADARS,
  HARBOUR,
  TONES,
  TOWED,
  WHALES,
  ARRIVALS;

  public boolean isRaw() {
    return compareTo(FIELD) >= 0;
  }

  /** The scenario's model. For raw detections it has an association section. */
  public ModelText model(boolean labelled) {
    if (this == FIELD) {
      return BuoyField.model(BuoyField.USUAL_SIZE);
    }
    String name = JsonText.spelling(this) + ".yaml";
    try (InputStream in = requireNonNull(BuiltInScenario.class.getResourceAsStream(name))) {
      return new ModelText(
          name,
          new String(in.readAllBytes(), UTF_8)
              + (labelled || isRaw() ? "" : "association: {history: 10, suppress: false}\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What it simulates unless it is told otherwise. */
  public Scenario usual(Model model, int buoys, int steps, long seed) {
    return switch (this) {
      case RADAR, PASSIVE, OBSERVER ->
          Scenario.calm(10, steps, Scenario.usualInterval(model), seed)
              .within(Scenario.usualRadius(model));
      case FIELD -> Scenario.field(buoys, steps, 0, seed);
      case RADARS -> Scenario.confined(10, steps, 2.5, 5000, 5, seed);
      case HARBOUR -> Scenario.confined(12, steps, 2.5, 5000, 5, seed);
      case TONES -> Scenario.confined(5, steps, 5, 3000, 0.5, seed);
      case TOWED -> Scenario.confined(3, steps, 5, 12_000, 0.3, seed);
      case WHALES, ARRIVALS -> Scenario.confined(3, steps, 10, 3500, 0.03, seed);
    };
  }
}
