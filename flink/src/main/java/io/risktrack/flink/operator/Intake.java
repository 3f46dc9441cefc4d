package io.risktrack.flink.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.routing.Router;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** Takes rows to their models as envelopes, and counts them and their rejects. */
public final class Intake {
  private static final String NO_MODEL = "none";

  private final Router router;
  private final Counter records;
  private final Map<String, Map<Reject.Reason, Counter>> rejects = new HashMap<>();

  /** Records more than {@code future} seconds ahead of the wall clock are refused. */
  public Intake(List<Model> models, double future, MetricGroup metrics) {
    router = new Router(models, future);
    records = metrics.addGroup("risktrack").counter("records");
    Stream.concat(Stream.of(NO_MODEL), models.stream().map(Model::name))
        .distinct()
        .forEach(
            model ->
                rejects.put(
                    model, ModelMetrics.rejectCounters(ModelMetrics.group(metrics, model))));
  }

  /** See {@link Router#earliestTime}. */
  public long earliestTime(Row row) {
    return router.earliestTime(row);
  }

  /** The wall clock is in milliseconds. */
  public void route(Row row, SourceRecord source, long now, Consumer<Envelope> out) {
    records.inc();
    router.route(
        row,
        source,
        now,
        new Router.Routes() {
          @Override
          public void deliver(Model model, String key, boolean detection, Reading reading) {
            out.accept(new Envelope.Delivery(model.name(), key, detection, reading));
          }

          @Override
          public void reject(Reject reject) {
            emit(reject, out);
          }
        });
  }

  /** Takes a record that gives no row. */
  public void refuse(Reject reject, Consumer<Envelope> out) {
    records.inc();
    emit(reject, out);
  }

  private void emit(Reject reject, Consumer<Envelope> out) {
    Map<Reject.Reason, Counter> counters =
        requireNonNull(rejects.get(Objects.requireNonNullElse(reject.model(), NO_MODEL)));
    requireNonNull(counters.get(reject.reason())).inc();
    out.accept(new Envelope.Rejected(reject));
  }
}
