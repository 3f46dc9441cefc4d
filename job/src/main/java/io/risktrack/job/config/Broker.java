package io.risktrack.job.config;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/**
 * How to reach Kafka. The properties may hold secrets, so they are never printed.
 *
 * @param properties for every client, as Kafka names them
 */
public record Broker(String bootstrap, Map<String, String> properties) implements Serializable {
  private static final Pattern SECRET_KEY =
      Pattern.compile(".*(password|secret|jaas|\\.key$|token).*");

  /** The properties of one client: the defaults, then the user's, then what must hold. */
  public Properties client(Map<String, String> defaults, Map<String, String> fixed) {
    Properties client = new Properties();
    client.putAll(defaults);
    client.putAll(properties);
    client.putAll(fixed);
    client.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
    return client;
  }

  /** The same, with a property for all clients unless the user has set it. */
  public Broker withDefault(String key, String value) {
    Map<String, String> all = new HashMap<>(properties);
    all.putIfAbsent(key, value);
    return new Broker(bootstrap, all);
  }

  /** The text without any word of a secret property. Kafka's errors can quote what they misread. */
  public String redact(String text) {
    if (text.contains("JAAS config")) {
      return "sasl.jaas.config is malformed. It has the form: MODULE required username=\"NAME\""
          + " password=\"SECRET\";";
    }
    String safe = text;
    for (Map.Entry<String, String> property : resolved().entrySet()) {
      if (SECRET_KEY.matcher(property.getKey()).matches()) {
        for (String word : property.getValue().split("[\\s\"'=;]+", -1)) {
          safe =
              word.length() < 3 || word.matches("required|username|password|org\\.apache\\..*")
                  ? safe
                  : safe.replace(word, "[hidden]");
        }
      }
    }
    return safe;
  }

  /** The properties with what any config provider gives for them. */
  private Map<String, String> resolved() {
    try {
      return new AbstractConfig(new ConfigDef(), properties, false).originalsStrings();
    } catch (KafkaException noSuchProviderOrFile) {
      return properties;
    }
  }

  @Override
  public String toString() {
    return bootstrap;
  }
}
