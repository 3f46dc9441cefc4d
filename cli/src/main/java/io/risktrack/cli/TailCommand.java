package io.risktrack.cli;

import io.risktrack.cli.console.Interrupt;
import io.risktrack.cli.console.Terminal;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.job.config.Broker;
import io.risktrack.job.kafka.BrokerException;
import io.risktrack.job.kafka.Preflight;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "tail", description = "Prints a topic's committed records, one JSON object a line.")
final class TailCommand implements Action {
  @Parameters(paramLabel = "TOPIC", description = "Such as estimates, alerts or rejects.")
  private String topic = "";

  @Option(names = "--from-start", description = "Begin with the oldest record, not the next.")
  private boolean fromStart;

  @Option(
      names = "--idle-exit",
      paramLabel = "SECONDS",
      description = "End when nothing has come for this long.")
  private double idleExit = Double.POSITIVE_INFINITY;

  @Mixin private KafkaFlags kafka = new KafkaFlags();

  @Override
  public void run(Terminal terminal) {
    Broker broker = kafka.broker();
    Preflight.topics(broker, List.of(topic), 0);
    Interrupt interrupt = Interrupt.listen();
    try (Subscriber subscriber =
        new Subscriber(broker, List.of(topic), fromStart, kafka.file().topics().bare())) {
      long last = System.nanoTime();
      // checkError flushes, and tells when the reader of a pipe has gone.
      while (!interrupt.isRequested()
          && !terminal.out().checkError()
          && System.nanoTime() - last < idleExit * 1e9) {
        last =
            subscriber.poll((from, value) -> terminal.record(oneLine(value))) > 0
                ? System.nanoTime()
                : last;
      }
    } catch (KafkaException e) {
      throw BrokerException.of(broker, e);
    }
  }

  /** JSON has control characters only as spacing. Anything else must not drive the terminal. */
  private static byte[] oneLine(byte[] value) {
    for (int i = 0; i < value.length; i++) {
      value[i] = value[i] >= 0 && value[i] < ' ' ? (byte) ' ' : value[i];
    }
    return value;
  }
}
