package io.risktrack.flink.operator;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * Parses a job's models once in each process, and not once in each subtask of each operator. A
 * field of thousands of sensors takes seconds to parse.
 */
public final class SharedModels {
  /** By the loader of their plugins. They are held weakly, so that a job that ends is let go. */
  private static final Map<ClassLoader, Map<ModelText, WeakReference<Model>>> PARSED =
      new WeakHashMap<>();

  private SharedModels() {}

  /** The texts must be {@linkplain ModelText#whole whole}. */
  public static synchronized List<Model> of(List<ModelText> texts) {
    Map<ModelText, WeakReference<Model>> known =
        PARSED.computeIfAbsent(
            Thread.currentThread().getContextClassLoader(), loader -> new WeakHashMap<>());
    List<Model> models = new ArrayList<>();
    for (ModelText text : texts) {
      WeakReference<Model> kept = known.get(text);
      Model model = kept == null ? null : kept.get();
      if (model == null) {
        model = text.parse();
        known.put(text, new WeakReference<>(model));
      }
      models.add(model);
    }
    return List.copyOf(models);
  }
}
