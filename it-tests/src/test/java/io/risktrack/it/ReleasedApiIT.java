package io.risktrack.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.support.Programs;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibilityChangeType;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds today's classes against those of each release, which it-tests/released-api records. */
class ReleasedApiIT {
  private static final Path RELEASES = Programs.ROOT.resolve("it-tests/released-api");
  private static final Path LIBRARIES = Programs.ROOT.resolve("cli/target/lib");

  @TempDir Path folder;

  static List<Path> releases() throws IOException {
    try (Stream<Path> entries = Files.list(RELEASES)) {
      return entries.filter(Files::isDirectory).toList();
    }
  }

  private static List<Path> product() {
    return Stream.of("models", "formats", "engine", "flink")
        .map(module -> Programs.ROOT.resolve(module + "/target/risktrack-" + module + "-0.1.0.jar"))
        .toList();
  }

  /** The released types whose users would no longer link, or no longer compile. */
  private static List<String> broken(Path release, List<Path> jars) {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.getIgnoreMissingClasses().setIgnoreAllMissingClasses(true);
    // A plugin that implements an interface is not broken by a new default method.
    options.addOverrideCompatibilityChange(
        new JarArchiveComparatorOptions.OverrideCompatibilityChange(
            JApiCompatibilityChangeType.METHOD_NEW_DEFAULT, true, true, null));
    return new JarArchiveComparator(options)
            .compare(
                List.of(new JApiCmpArchive(release.resolve("api.jar").toFile(), "released")),
                jars.stream().map(jar -> new JApiCmpArchive(jar.toFile(), "now")).toList())
            .stream()
            .filter(type -> type.getOldClass().isPresent())
            .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
            .map(JApiClass::getFullyQualifiedName)
            .toList();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void noReleasedTypeIsBroken(Path release) {
    assertThat(broken(release, product())).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "void register(Types types); void close();", "int register(Types types);"})
  void aRemovedAddedOrChangedMethodIsCaught(String methods) throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Plugin.java"),
            "package io.risktrack.formats.model; public interface Plugin {" + methods + "}");
    Path formats = Files.copy(product().get(1), folder.resolve("formats.jar"));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", formats.toString(), source.toString()))
        .isZero();
    try (FileSystem jar = FileSystems.newFileSystem(formats)) {
      Files.copy(
          folder.resolve("Plugin.class"),
          jar.getPath("io/risktrack/formats/model/Plugin.class"),
          StandardCopyOption.REPLACE_EXISTING);
    }
    assertThat(
            broken(
                RELEASES.resolve("4c02ab6"), List.of(product().get(0), formats, product().get(2))))
        .containsExactly("io.risktrack.formats.model.Plugin");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theExamplesAsTheyWereCompiledThenStillRun(Path release) throws Exception {
    Path examples = release.resolve("examples.jar");
    String classPath = examples + File.pathSeparator + LIBRARIES + File.separator + "*";
    assertThat(Programs.ok(Programs.command(Programs.JAVA, "-cp", classPath, "example.Follow")))
        .endsWith("x = 57 m, MET\n");
    Path model = Programs.ROOT.resolve("examples/plugin/drifter.yaml");
    Programs.ok(
        Programs.risktrack("simulate", "--plugin", examples, "--model", model, "--out", folder));
    assertThat(
            Programs.ok(
                Programs.risktrack(
                    "replay",
                    "--plugin",
                    examples,
                    folder.resolve("measurements.csv"),
                    "--model",
                    model,
                    "--out",
                    folder.resolve("out"))))
        .contains("10 targets, 3,000 estimates");
  }
}
