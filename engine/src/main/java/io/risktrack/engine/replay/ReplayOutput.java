package io.risktrack.engine.replay;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.formats.log.LogLayout;
import io.risktrack.formats.log.LogSink;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.routing.Router;
import io.risktrack.formats.text.Times;
import io.risktrack.sensor.Instrument;
import java.util.List;
import java.util.function.Consumer;

/** Counts what the router and the stages produce, and passes it to the next stage or the sinks. */
final class ReplayOutput implements StageOutput {
  private final Summary summary;
  private final List<ResultSink> sinks;
  private final Consumer<Envelope> toAreas;
  private final Consumer<Envelope> toTargets;

  /** The most microseconds that thinning can add to the gap between two estimates. */
  private final long thinning;

  private String lastModel = "";
  private String lastTarget = "";
  private long lastTime;

  ReplayOutput(
      Summary summary,
      double interval,
      List<ResultSink> sinks,
      Consumer<Envelope> toAreas,
      Consumer<Envelope> toTargets) {
    this.summary = summary;
    this.thinning = Math.round(2 * interval * Times.SECOND);
    this.sinks = sinks;
    this.toAreas = toAreas;
    this.toTargets = toTargets;
  }

  /** A sink that counts each record of a log, and routes its rows to this output. */
  LogSink reader(LogRouter router) {
    Router.Routes routes =
        new Router.Routes() {
          @Override
          public void deliver(Model model, String key, boolean detection, Reading reading) {
            summary.of(model.name()).deliver(detection, reading);
            (detection ? toAreas : toTargets)
                .accept(new Envelope.Delivery(model.name(), key, detection, reading));
            sinks.forEach(sink -> sink.measurement(model, detection ? null : key, reading));
          }

          @Override
          public void reject(Reject reject) {
            if (reject.model() != null) {
              summary.of(reject.model()).read++;
            }
            ReplayOutput.this.reject(reject);
          }
        };
    return new LogSink() {
      @Override
      public void row(Row row, SourceRecord source) {
        summary.total().read++;
        router.route(row, source, routes);
      }

      @Override
      public void reject(Reject reject) {
        summary.total().read++;
        ReplayOutput.this.reject(reject);
      }

      @Override
      public void skip(String kind) {
        summary.account().skip(kind);
        summary.total().read++;
        summary.total().skipped++;
      }

      @Override
      public void layout(LogLayout layout) {
        summary.account().add(layout);
      }

      @Override
      public void note(String text) {
        summary.warn(text);
      }
    };
  }

  @Override
  public void estimate(TargetEstimate estimate) {
    String model = estimate.model().name();
    ReplayCounts counts = summary.of(model);
    counts.estimates++;
    counts.plausibility.add(estimate);
    if (!model.equals(lastModel) || !estimate.target().equals(lastTarget)) {
      counts.targets++;
    } else if (estimate.time() - lastTime - thinning > estimate.model().policy().timeoutMicros()) {
      counts.timeouts++;
    }
    lastTime = estimate.time();
    lastModel = model;
    lastTarget = estimate.target();
    sinks.forEach(sink -> sink.estimate(estimate));
  }

  @Override
  public void smoothed(TargetEstimate estimate) {
    sinks.forEach(sink -> sink.smoothed(estimate));
  }

  @Override
  public void assignment(Measured detection) {
    sinks.forEach(sink -> sink.assignment(detection));
  }

  @Override
  public void sensor(SensorEstimate estimate) {
    sinks.forEach(sink -> sink.sensor(estimate));
  }

  @Override
  public void alert(TargetAlert alert) {
    summary.of(alert.model()).alert(alert.alert());
    sinks.forEach(sink -> sink.alert(alert));
  }

  @Override
  public void reject(Reject reject) {
    summary.total().rejects.add(reject);
    if (reject.model() != null) {
      summary.of(reject.model()).rejects.add(reject);
      summary.of(reject.model()).outliers += reject.reason() == Reject.Reason.OUTLIER ? 1 : 0;
    }
    sinks.forEach(sink -> sink.reject(reject));
  }

  @Override
  public void used(Model model, Instrument instrument, double ratio) {
    ReplayCounts counts = summary.of(model.name());
    counts.used++;
    counts.innovation(instrument.name(), ratio);
  }

  @Override
  public void warning(Model model, String message) {
    summary.warn("The model \"" + model.name() + "\": " + message);
  }

  @Override
  public void forward(Envelope envelope) {
    toTargets.accept(envelope);
  }

  @Override
  public void clutter(Model model, int count) {
    summary.of(model.name()).clutter += count;
  }
}
