package io.risktrack.engine.replay;

import io.risktrack.engine.stage.TargetStage;
import io.risktrack.formats.log.Log;
import io.risktrack.formats.model.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Runs a log through the same stages as the live job. It sorts on disk, so rows may come in any
 * order, and it holds the states of only a few targets at a time, so a log may have any size.
 *
 * @param scratch the folder for the temporary files of a log that is too large to sort in memory
 * @param interval the seconds in which a target has at most one estimate; 0 for every step's
 * @param smooth whether to smooth whole tracks, whatever lag their models have
 */
public record Pipeline(Path scratch, double interval, boolean smooth, Progress progress) {
  private static final long SORT_BUDGET =
      Math.min(Runtime.getRuntime().maxMemory() / 12, 128 << 20);

  public Summary run(Log log, List<Model> models, List<ResultSink> sinks) throws IOException {
    if (smooth) {
      models.forEach(Model::smoother);
    }
    Summary summary = new Summary(models);
    LogRouter router = new LogRouter(log, models, progress);
    try (ExternalSorter detections = new ExternalSorter(scratch, SORT_BUDGET);
        ExternalSorter labelled = new ExternalSorter(scratch, SORT_BUDGET)) {
      ReplayOutput output =
          new ReplayOutput(summary, interval, sinks, detections::add, labelled::add);
      try (Progress.Status status = progress.progress("Reading", log::progress)) {
        log.read(output.reader(router));
      }
      for (ResultSink sink : sinks) {
        sink.start(router.models());
      }
      long end =
          models.stream().mapToLong(model -> summary.of(model.name()).latest).max().orElseThrow();
      drain("Associating", detections, new LocalAssociation(router::model, output));
      drain(
          "Tracking",
          labelled,
          new ParallelTracking(
              router::model,
              model ->
                  new TargetStage(model, interval, smooth ? Double.POSITIVE_INFINITY : model.lag()),
              end,
              output));
    }
    sinks.forEach(sink -> sink.finish(summary));
    summary.finish(router.models());
    return summary;
  }

  private void drain(String what, ExternalSorter sorter, SortedConsumer runner) throws IOException {
    AtomicLong taken = new AtomicLong();
    try (Progress.Status status =
        progress.progress(what, () -> (double) taken.get() / Math.max(1, sorter.size()))) {
      sorter.drain(runner.andThen(envelope -> taken.incrementAndGet()));
      runner.finish();
    }
  }
}
