package example;

import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayResult;
import java.io.IOException;
import java.nio.file.Path;

/** Replays a log with a guessed model, with no Flink and no Kafka. */
public final class ReplayLog {
  private ReplayLog() {}

  public static void main(String[] arguments) throws IOException {
    ReplayResult result = Replay.ofLogs(Path.of(arguments[0])).run();
    for (EstimateRecord estimate : result.estimates()) {
      System.out.println(
          estimate.time() + " " + estimate.target() + " " + estimate.lat() + " " + estimate.lon());
    }
    result
        .rejects()
        .forEach(reject -> System.out.println(reject.source() + ": " + reject.message()));
    System.out.println(result.summary().targets() + " targets");
  }
}
