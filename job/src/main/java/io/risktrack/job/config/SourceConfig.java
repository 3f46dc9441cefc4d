package io.risktrack.job.config;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/**
 * How the measurement topics are read.
 *
 * @param fromLatest whether a job with no state skips what the topics already hold
 * @param readers how many subtasks read the topics
 * @param partitionTimeout the seconds for which an offline partition holds the others up
 */
public record SourceConfig(
    boolean fromLatest, int readers, Backlog backlog, double partitionTimeout)
    implements Serializable {

  /** Whether live data waits for a backlog of old records on another topic. */
  public enum Backlog {
    /** It waits for what the topics held at the start, but not for a backlog that comes later. */
    AUTO,
    /** It always waits. */
    FIRST,
    /** It never waits. */
    BESIDE
  }

  static SourceConfig read(ConfigFile file) {
    int readers = file.get("readers").count(1, JobConfig.MAX_PARALLELISM, 1);
    Backlog backlog =
        Backlog.valueOf(
            file.get("backlog")
                .choice(List.of("auto", "first", "beside"))
                .toUpperCase(Locale.ROOT));
    return new SourceConfig(
        file.get("start").choice(List.of("earliest", "latest")).equals("latest"),
        readers,
        // Readers cannot see each other's topics, so they could not agree on when to stop waiting.
        backlog == Backlog.AUTO && readers > 1 ? Backlog.FIRST : backlog,
        file.get("partition_timeout").positive(20));
  }
}
