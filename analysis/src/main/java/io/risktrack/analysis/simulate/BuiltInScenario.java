package io.risktrack.analysis.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.JsonText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The scenarios that need no model file. */
public enum BuiltInScenario {
  RADAR,
  PASSIVE,
  OBSERVER,
  FIELD;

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
              + (labelled ? "" : "association: {history: 10, suppress: false}\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
