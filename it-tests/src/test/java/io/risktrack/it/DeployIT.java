package io.risktrack.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.formats.model.Setting;
import io.risktrack.job.ClusterMain;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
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
