package io.risktrack.flink.operator;

import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/** One output of the graph, and how the stages' results become its records. */
public record Outlet<I, O>(OutputTag<O> tag, Encoders<I, O> encoders) implements Serializable {
  /** Makes an encoder for one subtask. */
  public interface Encoders<I, O> extends Serializable {
    Function<I, O> create();
  }

  public Outlet(String name, TypeInformation<O> type, Encoders<I, O> encoders) {
    this(new OutputTag<>(name, type), encoders);
  }

  /** The records have no timestamp. */
  Consumer<I> open(Output<?> output) {
    Function<I, O> encoder = encoders.create();
    return result -> output.collect(tag, new StreamRecord<>(encoder.apply(result)));
  }
}
