package io.risktrack.analysis.tune;

import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.text.Display;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A model file with some numbers changed. Every other character, comments too, stays as it was. */
final class ModelEditor {
  private record Edit(int from, int to, String text) {}

  private final ModelText original;
  private final List<Edit> edits = new ArrayList<>();

  ModelEditor(ModelText original) {
    this.original = original;
  }

  /** The setting must come from the original's text. */
  ModelEditor replace(Setting number, double value, int digits) {
    edits.add(new Edit(number.from(), number.to(), Display.round(value, digits)));
    return this;
  }

  ModelText text() {
    StringBuilder text = new StringBuilder(original.text());
    edits.stream()
        .sorted(Comparator.comparingInt(Edit::from).reversed())
        .forEach(edit -> text.replace(offset(edit.from), offset(edit.to), edit.text));
    return new ModelText(original.file(), text.toString());
  }

  private int offset(int codePoints) {
    return original.text().offsetByCodePoints(0, codePoints);
  }

  /** Sets a key of a top-level section, to three digits. */
  static ModelText set(ModelText model, String section, String key, double value) {
    return set(model, List.of(section, key), value, 3);
  }

  /** Sets the number at a path of keys, and adds those that are not there. */
  static ModelText set(ModelText model, List<String> path, double value, int digits) {
    Setting map = Setting.parse(model.file(), model.text());
    ModelEditor draft = new ModelEditor(model);
    int depth = 0;
    for (; depth < path.size() && map.get(path.get(depth)).isPresent(); depth++) {
      map = map.get(path.get(depth));
    }
    if (depth == path.size()) {
      return draft.replace(map, value, digits).text();
    }
    map.require(
        !map.entries().containsKey(path.get(depth)),
        "has an empty \"" + path.get(depth) + "\". Remove it, or fill it in");
    String added =
        String.join(": {", path.subList(depth, path.size()))
            + ": "
            + Display.round(value, digits)
            + "}".repeat(path.size() - depth - 1);
    int at = draft.offset(map.from());
    String newline = model.text().contains("\r\n") ? "\r\n" : "\n";
    if (model.text().charAt(at) == '{') {
      draft.edits.add(
          new Edit(map.from() + 1, map.from() + 1, added + (map.entries().isEmpty() ? "" : ", ")));
    } else if (depth > 0) {
      draft.edits.add(
          new Edit(
              map.from(),
              map.from(),
              added + newline + " ".repeat(at - model.text().lastIndexOf('\n', at) - 1)));
    } else {
      return new ModelText(
          model.file(),
          model.text() + (model.text().endsWith("\n") ? "" : newline) + added + newline);
    }
    return draft.text();
  }
}
