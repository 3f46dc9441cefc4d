package io.risktrack.it;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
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
        .resideInAnyPackage("org.apache..", "picocli..", "io.risktrack.cli..", "io.risktrack.job..")
        .orShould()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycle() {
    slices().matching("io.risktrack.engine.(*)..").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("io.risktrack.(*)..").should().beFreeOfCycles().check(PRODUCT);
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
