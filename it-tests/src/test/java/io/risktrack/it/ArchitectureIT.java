package io.risktrack.it;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.risktrack.filter.Step;
import io.risktrack.filter.start.Initiator;
import io.risktrack.formats.text.Encodings;
import io.risktrack.sensor.Sensor;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureIT {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("it-tests"))
          .importPackages("io.risktrack");
  private static final String[] ABOVE_MODELS = {
    "io.risktrack.formats..",
    "io.risktrack.engine..",
    "io.risktrack.analysis..",
    "io.risktrack.flink..",
    "io.risktrack.job..",
    "io.risktrack.cli.."
  };

  @Test
  void modelsKnowOnlyEjmlAndDoNoInputOrOutput() {
    noClasses()
        .that()
        .resideOutsideOfPackages(ABOVE_MODELS)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            Stream.concat(
                    Arrays.stream(ABOVE_MODELS),
                    Stream.of("org.apache..", "com.fasterxml..", "java.nio.file..", "java.net.."))
                .toArray(String[]::new))
        .check(PRODUCT);
  }

  @Test
  void formatsEngineAndAnalysisKnowNothingOfFlinkKafkaOrTheTerminal() {
    String[] embeddable = {
      "io.risktrack.formats..", "io.risktrack.engine..", "io.risktrack.analysis.."
    };
    noClasses()
        .that()
        .resideInAnyPackage(embeddable)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache..",
            "picocli..",
            "io.risktrack.cli..",
            "io.risktrack.flink..",
            "io.risktrack.job..")
        .orShould()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .check(PRODUCT);
  }

  @Test
  void theFlinkLibraryKnowsNothingOfKafkaOrTheJob() {
    noClasses()
        .that()
        .resideInAPackage("io.risktrack.flink..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..kafka..", "org.apache.avro..", "io.risktrack.job..", "io.risktrack.cli..")
        .check(PRODUCT);
  }

  /** Released signatures tie filter.start to filter both ways, so those two count as one. */
  @Test
  void packagesHaveNoCycle() {
    slices().matching("io.risktrack.(*)..").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("io.risktrack.(*).(*)..").should().beFreeOfCycles().check(PRODUCT);
    slices()
        .matching("io.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(Initiator.class, Step.class)
        .check(PRODUCT);
  }

  /**
   * Other code asks the sensor instead, so a plugin's is treated like any other. ArchUnit does not
   * see casts, so this reads the source.
   */
  @Test
  void onlyTheSensorPackageTestsASensorsClass() throws IOException {
    String sensors =
        PRODUCT.stream()
            .filter(type -> type.isAssignableTo(Sensor.class))
            .map(JavaClass::getSimpleName)
            .collect(Collectors.joining("|", "(", ")"));
    Pattern test =
        Pattern.compile(
            "instanceof\\s+%1$s\\b|\\(%1$s\\)\\s*\\w|\\b%1$s\\.class".formatted(sensors));
    try (Stream<Path> files = Files.walk(Programs.ROOT)) {
      List<String> testing =
          files
              .filter(file -> file.toString().matches(".*/src/main/.*\\.java"))
              .filter(file -> test.matcher(Encodings.read(file)).find())
              .map(Path::toString)
              .toList();
      assertThat(testing).isNotEmpty().allMatch(file -> file.contains("/io/risktrack/sensor/"));
    }
  }

  /** Math's functions may differ in their last bit between machines, and so between restarts. */
  @Test
  void resultsNeverDependOnMathsInexactFunctions() {
    noClasses()
        .should()
        .callMethodWhere(
            new DescribedPredicate<JavaMethodCall>("an inexact function of Math") {
              @Override
              public boolean test(JavaMethodCall call) {
                return call.getTargetOwner().isEquivalentTo(Math.class)
                    && call.getName()
                        .matches("a?(sin|cos|tan)h?2?|exp(m1)?|log(10|1p)?|pow|hypot|cbrt");
              }
            })
        .check(PRODUCT);
  }
}
