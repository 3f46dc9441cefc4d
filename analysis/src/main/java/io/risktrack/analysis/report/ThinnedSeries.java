package io.risktrack.analysis.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.risktrack.formats.text.Display;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One target's rows of one kind, as columns. It keeps one row in each run of {@code stride}: the
 * one that matters most.
 */
final class ThinnedSeries {
  private final Map<String, ArrayNode> columns = new LinkedHashMap<>();
  private final long stride;
  private long seen;
  private int kept;
  private @Nullable Consumer<ThinnedSeries> pending;
  private double weight;

  ThinnedSeries(long stride) {
    this.stride = stride;
  }

  /**
   * Offers a row, which fills its cells by {@link #put} if it is kept. Of equals, the first wins.
   */
  void offer(double importance, Consumer<ThinnedSeries> row) {
    if (pending == null || importance > weight) {
      pending = row;
      weight = importance;
    }
    if (++seen % stride == 0) {
      flush();
    }
  }

  private void flush() {
    if (pending != null) {
      pending.accept(this);
      pending = null;
      kept++;
    }
  }

  /** A cell of the row that is being kept. Rows before it that lack this column have null there. */
  void put(String column, JsonNode value) {
    ArrayNode cells = columns.computeIfAbsent(column, name -> JsonNodeFactory.instance.arrayNode());
    while (cells.size() < kept) {
      cells.addNull();
    }
    cells.add(value);
  }

  void put(String column, double value, int digits) {
    if (Double.isFinite(value)) {
      put(column, rounded(value, digits));
    }
  }

  static JsonNode rounded(double value, int digits) {
    return JsonNodeFactory.instance.rawValueNode(new RawValue(Display.round(value, digits)));
  }

  ObjectNode finish() {
    flush();
    return JsonNodeFactory.instance.objectNode().setAll(columns);
  }
}
