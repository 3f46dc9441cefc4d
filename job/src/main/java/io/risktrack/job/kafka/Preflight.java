package io.risktrack.job.kafka;

import static java.util.Objects.requireNonNull;

import io.risktrack.job.config.Broker;
import io.risktrack.job.config.JobConfig;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;

/** Finds out at once, and in plain words, what would otherwise make a job restart for ever. */
public final class Preflight {
  private static final String TIMEOUT = "15000";

  private Preflight() {}

  /**
   * Checks that the broker answers and has these topics. Throws {@link BrokerException}.
   *
   * @param partitions of any topic that must be created; 0 to create none
   */
  public static void topics(Broker broker, List<String> topics, int partitions) {
    withAdmin(
        broker,
        admin -> {
          Set<String> present = admin.listTopics().names().get();
          List<String> missing = topics.stream().filter(topic -> !present.contains(topic)).toList();
          if (!missing.isEmpty() && partitions == 0) {
            throw new BrokerException(
                "Kafka at %s has no topic %s. Its topics are: %s"
                    .formatted(
                        broker,
                        String.join(", ", missing),
                        String.join(", ", new TreeSet<>(present))));
          }
          List<NewTopic> created =
              missing.stream()
                  .map(topic -> new NewTopic(topic, Optional.of(partitions), Optional.empty()))
                  .toList();
          for (Map.Entry<String, KafkaFuture<Void>> result :
              admin.createTopics(created).values().entrySet()) {
            try {
              result.getValue().get();
            } catch (ExecutionException e) {
              if (!(e.getCause() instanceof TopicExistsException)) {
                throw new BrokerException(
                    "The topic %s does not exist, and could not be created. %s"
                        .formatted(result.getKey(), BrokerException.of(broker, e).getMessage()));
              }
            }
          }
        });
  }

  /** Checks a job's topics, and that the broker allows its transactions. */
  public static void job(JobConfig config) {
    Broker broker = config.broker();
    topics(broker, config.topics().all(), config.topics().partitions());
    long wanted = OutputSinks.transactionTimeout(broker).toMillis();
    withAdmin(
        broker,
        admin -> {
          ConfigResource node =
              new ConfigResource(
                  ConfigResource.Type.BROKER,
                  admin.describeCluster().nodes().get().iterator().next().idString());
          try {
            ConfigEntry cap =
                requireNonNull(admin.describeConfigs(List.of(node)).all().get().get(node))
                    .get("transaction.max.timeout.ms");
            if (cap != null && Long.parseLong(cap.value()) < wanted) {
              throw new BrokerException(
                  "Kafka at %s allows transactions of %s ms, and the job asks for %d. Raise its transaction.max.timeout.ms, or lower transaction.timeout.ms under \"kafka\""
                      .formatted(broker, cap.value(), wanted));
            }
          } catch (ExecutionException notAllowedToLook) {
            // The sinks will find out.
          }
        });
  }

  /** False only if the broker says that a topic is not compacted. */
  static boolean mayBeCompacted(Broker broker, String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    AtomicBoolean compacted = new AtomicBoolean();
    try {
      withAdmin(
          broker,
          admin ->
              compacted.set(
                  requireNonNull(admin.describeConfigs(List.of(resource)).all().get().get(resource))
                      .get("cleanup.policy")
                      .value()
                      .contains("compact")));
      return compacted.get();
    } catch (BrokerException notAllowedToLook) {
      return true;
    }
  }

  private interface Check {
    void run(Admin admin) throws ExecutionException, InterruptedException;
  }

  private static void withAdmin(Broker broker, Check check) {
    Map<String, String> timeouts =
        Map.of(
            AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
            TIMEOUT,
            AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG,
            TIMEOUT);
    try (Admin admin = Admin.create(broker.client(Map.of(), timeouts))) {
      check.run(admin);
    } catch (ExecutionException | KafkaException e) {
      throw BrokerException.of(broker, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new BrokerException("Interrupted while waiting for Kafka at " + broker);
    }
  }
}
