package io.risktrack.formats.model;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Encodings;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A model file's name and text. This is the form in which a model travels to a cluster. */
public record ModelText(String file, String text) implements Serializable {
  public static ModelText of(Path file) {
    return new ModelText(file.toString(), Encodings.read(file));
  }

  /** Parses several models that are to run together. */
  public static List<Model> parseAll(List<ModelText> texts) {
    Map<String, Model> models = new LinkedHashMap<>();
    for (ModelText text : texts) {
      Model twin = models.put(text.name(), text.parse());
      if (twin != null) {
        throw new InputException(
            "%s and %s would both be the model \"%s\". Rename one"
                .formatted(twin.source().file, text.file, text.name()));
      }
    }
    return List.copyOf(models.values());
  }

  /** The file's stem. */
  public String name() {
    return file.replaceFirst("(?s).*[/\\\\]", "").replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** Throws an {@link InputException} that names the line, if anything is wrong. */
  public Model parse() {
    return ModelReader.read(this);
  }
}
