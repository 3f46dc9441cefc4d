package io.risktrack.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.formats.model.Setting;
import io.risktrack.job.ClusterMain;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
import io.risktrack.support.Compose;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked of deploy/ with no Docker and no Kubernetes. */
class DeployIT {
  private static final Path DEPLOY = Programs.ROOT.resolve("deploy");

  @Test
  void theScriptsPassShellcheck() throws Exception {
    Programs.ok(
        Programs.command(
            Programs.require("shellcheck"),
            DEPLOY.resolve("local-cluster"),
            Programs.ROOT.resolve("risktrack"),
            Programs.ROOT.resolve("it-tests/released-api/record"),
            Programs.ROOT.resolve("it-tests/flink-distribution"),
            Programs.ROOT.resolve(".ci/run")));
  }

  @Test
  void prometheusAcceptsItsConfigurationTheRulesAndTheDashboardsQueries(@TempDir Path folder)
      throws Exception {
    Path promtool = Programs.require("promtool");
    Programs.ok(
        Programs.command(promtool, "check", "config", DEPLOY.resolve("monitoring/prometheus.yml")));
    List<JsonNode> queries =
        new ObjectMapper()
            .readTree(DEPLOY.resolve("monitoring/dashboard.json").toFile())
            .findValues("expr");
    String rules =
        IntStream.range(0, queries.size())
            .mapToObj(i -> "{record: q" + i + ", expr: " + queries.get(i) + "}")
            .collect(Collectors.joining(", ", "groups: [{name: g, rules: [", "]}]"));
    assertThat(
            Programs.ok(
                Programs.command(
                    promtool,
                    "check",
                    "rules",
                    Files.writeString(folder.resolve("rules.yml"), rules))))
        .contains(queries.size() + " rules found");
  }

  @Test
  void theRulesFireForOneDeadJobOfTwoAnOfflinePartitionAndLostInput(@TempDir Path folder)
      throws Exception {
    Files.copy(DEPLOY.resolve("monitoring/rules.yml"), folder.resolve("rules.yml"));
    Path cases =
        Files.copy(
            Programs.ROOT.resolve("it-tests/src/test/resources/rules-test.yml"),
            folder.resolve("test.yml"));
    Programs.ok(Programs.command(Programs.require("promtool"), "test", "rules", cases));
  }

  @Test
  void composeSuitsTheOfficialImagesAndKeepsWhatMustOutliveARestart() throws IOException {
    JsonNode services = Compose.services();
    assertThat(services.at("/jobmanager/environment/FLINK_PROPERTIES").asText().lines())
        .as("the entry point strips spaces")
        .isNotEmpty()
        .allMatch(line -> line.matches("\\S+: \\S+"));
    assertThat(services.findValues("build")).as("two builds of one image collide").hasSize(1);
    assertThat(Programs.ROOT.resolve("docs/operations.md"))
        .content()
        .contains("compose.yaml up --build", "restartNonce");
    assertThat(services.findValues("entrypoint")).as("the image does not run as root").isEmpty();
    assertThat(DEPLOY.resolve("Dockerfile"))
        .content()
        .containsSubsequence("USER root", "chown flink:flink /state", "USER flink");
    assertThat(Compose.words(services.at("/jobmanager/command")))
        .containsSequence("--state", "/state");
    assertThat(Compose.words(services.at("/taskmanager/volumes"))).contains("state:/state");
    assertThat(Compose.words(services.at("/kafka/volumes")))
        .containsExactly("kafka:" + services.at("/kafka/environment/KAFKA_LOG_DIRS").asText());
    assertThat(
            services.findValues("volumes").stream()
                .flatMap(volumes -> Compose.words(volumes).stream()))
        .filteredOn(mount -> mount.startsWith("."))
        .isNotEmpty()
        .allSatisfy(mount -> assertThat(DEPLOY.resolve(mount.replaceFirst(":.*", ""))).exists());
    String dashboards =
        Compose.read(DEPLOY.resolve("monitoring/grafana/dashboards/risktrack.yaml"))
            .at("/providers/0/options/path")
            .asText();
    assertThat(Compose.words(services.at("/grafana/volumes")))
        .anyMatch(mount -> mount.contains("dashboard.json:" + dashboards + "/"));
    assertThat(
            Compose.read(DEPLOY.resolve("monitoring/grafana/datasources/prometheus.yaml"))
                .at("/datasources/0/url")
                .asText())
        .isEqualTo("http://prometheus:9090");
  }

  @Test
  void theKubernetesConfigMapIsAValidJob(@TempDir Path folder) throws IOException {
    List<String> documents =
        List.of(
            Files.readString(DEPLOY.resolve("kubernetes/flink-deployment.yaml"))
                .split("\n---\n", -1));
    for (Map.Entry<String, Setting> file :
        Setting.parse("map", documents.get(0)).get("data").entries().entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue().text());
    }
    assertThat(
            JobConfig.of(
                    new ConfigFile(folder.resolve("job.yaml")),
                    null,
                    List.of(),
                    List.of(),
                    List.of())
                .tracking()
                .models())
        .hasSize(1);
    assertThat(
            Setting.parse("deployment", documents.get(1))
                .get("spec")
                .get("job")
                .get("entryClass")
                .text())
        .isEqualTo(ClusterMain.class.getName());
    assertThat(documents.get(1))
        .as("the operator's own default is five minutes")
        .contains("execution.checkpointing.interval: 1 s");
    assertThat(documents.get(1)).contains("kubernetes.operator.job.restart.failed: \"true\"");
  }

  @Test
  void theThinJarHasNoFlinkOfItsOwn() throws IOException {
    try (ZipFile jar =
        new ZipFile(Programs.ROOT.resolve("job/target/risktrack-job.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains("io/risktrack/job/ClusterMain.class")
          .noneMatch(
              name -> name.matches("org/apache/flink/(runtime|api|core)/.*|kafka/server/.*"));
    }
  }
}
