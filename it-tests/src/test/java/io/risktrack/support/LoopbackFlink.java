package io.risktrack.support;

import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.test.junit5.MiniClusterExtension;

/** Flink's test cluster, on loopback alone. */
public final class LoopbackFlink {
  private LoopbackFlink() {}

  public static MiniClusterExtension withSlots(int slots) {
    Configuration options = new Configuration();
    Stream.of("rest.bind-address", "jobmanager.bind-host", "taskmanager.bind-host")
        .forEach(key -> options.setString(key, "127.0.0.1"));
    return new MiniClusterExtension(
        new MiniClusterResourceConfiguration.Builder()
            .setConfiguration(options)
            .setNumberSlotsPerTaskManager(slots)
            .build());
  }
}
