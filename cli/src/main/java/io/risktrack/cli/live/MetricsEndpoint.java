package io.risktrack.cli.live;

import io.prometheus.client.CollectorRegistry;
import io.prometheus.client.exporter.HTTPServer;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.metrics.prometheus.AbstractPrometheusReporter;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** Flink's Prometheus reporter on one address. Flink's own factory listens on every interface. */
public final class MetricsEndpoint implements MetricReporterFactory {
  /** The Flink options that serve metrics at HOST:PORT. */
  public static Map<String, String> options(String address) {
    return Map.of(
        "metrics.reporter.prometheus.factory.class",
        MetricsEndpoint.class.getName(),
        "metrics.reporter.prometheus.address",
        address);
  }

  @Override
  public MetricReporter createMetricReporter(Properties properties) {
    return new Reporter(Addresses.parse(properties.getProperty("address")));
  }

  private static final class Reporter extends AbstractPrometheusReporter {
    private final HTTPServer server;

    Reporter(InetSocketAddress address) {
      try {
        Field registry = AbstractPrometheusReporter.class.getDeclaredField("registry");
        registry.setAccessible(true);
        server = new HTTPServer(address, (CollectorRegistry) registry.get(this), true);
      } catch (IOException | ReflectiveOperationException e) {
        throw new IllegalStateException("Cannot serve metrics at " + address, e);
      }
    }

    @Override
    public void close() {
      server.stop();
      super.close();
    }
  }
}
