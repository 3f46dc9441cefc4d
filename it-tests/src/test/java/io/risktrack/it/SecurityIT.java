package io.risktrack.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.support.Programs;
import io.risktrack.support.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that wants SASL over TLS. */
class SecurityIT {
  private static final String SECRET = "correct-horse";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"tracker\""
          + " password=\"%s\"";

  @TempDir Path folder;

  @Test
  void theRightCredentialsWorkAndWrongOnesAreAClearErrorWithNoSecret() throws Exception {
    Path keys = folder.resolve("keys.p12");
    Path keytool = Path.of(Programs.JAVA).resolveSibling("keytool");
    Programs.ok(
        Programs.command(
            keytool,
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=broker",
            "-ext",
            "SAN=ip:127.0.0.1",
            "-keystore",
            keys,
            "-storepass",
            "store-secret"));
    Programs.ok(
        Programs.command(
            keytool,
            "-exportcert",
            "-rfc",
            "-keystore",
            keys,
            "-storepass",
            "store-secret",
            "-file",
            folder.resolve("ca.pem")));
    String bootstrap = Addresses.free();
    Map<String, String> secured =
        Map.of(
            "listener.security.protocol.map", "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms", "PLAIN",
            "sasl.mechanism.inter.broker.protocol", "PLAIN",
            "listener.name.client.plain.sasl.jaas.config",
                LOGIN.formatted(SECRET) + " user_tracker=\"" + SECRET + "\";",
            "ssl.keystore.location", keys.toString(),
            "ssl.keystore.password", "store-secret",
            "ssl.truststore.type", "PEM",
            "ssl.truststore.location", folder.resolve("ca.pem").toString());
    String client =
        "kafka:\n"
            + "  security.protocol: SASL_SSL\n"
            + "  sasl.mechanism: PLAIN\n"
            + "  ssl.truststore.type: PEM\n"
            + "  ssl.truststore.location: "
            + folder.resolve("ca.pem")
            + "\n  sasl.jaas.config: ";
    Workload workload = new Workload(folder, 3, 30);
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), bootstrap, secured)) {
      Map<String, String> mistakes =
          Map.of(
              LOGIN.formatted("wrong-horse") + ";",
              "refused the credentials",
              LOGIN.formatted("x") + " wrong-horse;",
              "cannot be used");
      for (Map.Entry<String, String> mistake : mistakes.entrySet()) {
        try (Programs.Running refused =
            run(workload.config(bootstrap, "", client + mistake.getKey()), "--verbose")) {
          assertThat(refused.exit()).isEqualTo(1);
          assertThat(refused.output()).contains(mistake.getValue()).doesNotContain("wrong-horse");
        }
      }
      // As deploy/kubernetes does it: the secret is in a file of its own.
      Files.writeString(
          Files.createDirectory(folder.resolve("secrets")).resolve("jaas"),
          LOGIN.formatted(SECRET) + ";");
      Path config =
          workload.config(
              bootstrap,
              "",
              client
                  + "${directory:"
                  + folder.resolve("secrets")
                  + ":jaas}\n"
                  + "  config.providers: directory\n"
                  + "  config.providers.directory.class:"
                  + " org.apache.kafka.common.config.provider.DirectoryConfigProvider");
      Programs.cli("publish", workload.part(0, 1), "--config", config);
      try (Programs.Running job = run(config, "--verbose").awaitOutput("Running at")) {
        workload.replayed(1).assertCommittedBy(new ConfigFile(config));
        assertThat(job.output()).contains("INFO").doesNotContain(SECRET);
      }
    }
  }

  private Programs.Running run(Path config, String flag) throws IOException {
    return Programs.start(
        Programs.risktrack("run", "--config", config, "--state", folder.resolve("state"), flag));
  }
}
