package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.NoFix;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A log's columns, as their headings and then their values show them. Each test of the values names
 * its evidence and never goes against a flag. A choice that may surprise has a warning, and where
 * two readings are both plausible the log is refused.
 */
final class ColumnChoice {
  /** In order, since each relies on those before it. */
  private static final List<Consumer<ColumnChoice>> TESTS =
      List.of(
          UnitEvidence::knownExports,
          TimeEvidence::aTimeIsDatedAndVaries,
          TimeEvidence::timesThatAgreeAreOne,
          PlaceEvidence::aPairOfDegreesIsAPlace,
          UnitEvidence::bearingsWithinTwoPiMayBeRadians,
          TargetEvidence::aNameRepeatsButNotAtOneMoment,
          PlaceEvidence::aHeadingBesideARelativeBearingIsTheSensors,
          PlaceEvidence::smallSlowPlacesAreDegrees,
          PlaceEvidence::someValuesStandForNoFix,
          TargetEvidence::anIdGroupsRowsIntoPaths,
          TargetEvidence::aPlaceholderNamesNothing,
          TimeEvidence::aTargetDoesNotMoveWithinAMoment,
          PlaceEvidence::aBearingAlongThePathIsACourse,
          PlaceEvidence::anElevationWithNoBearingIsAHeight,
          UnitEvidence::aSpeedMatchesThePath,
          UnitEvidence::aircraftFlyInFeet,
          UnitEvidence::unknownUnits);

  final TableSample sample;
  final boolean decimalComma;
  NoFix noFix = new NoFix(false, false);

  /** The key of the text that says whether a row has a fix, if there is one. */
  @Nullable String validity;

  /** The name that stands for no target, if there is one. */
  @Nullable String placeholder;

  private final LogFile file;
  private final List<String> warnings = new ArrayList<>();
  private ReadOptions options;
  private @Nullable List<Row> rows;

  /** Throws {@link InputException} where the user must choose. */
  ColumnChoice(LogFile file, TableSample sample, ReadOptions given, boolean decimalComma) {
    this.file = file;
    this.sample = sample;
    this.decimalComma = decimalComma;
    this.options = given;
    try {
      TESTS.forEach(test -> test.accept(this));
    } catch (Malformed e) {
      // The headings contradict each other, which the reading proper reports.
    }
  }

  /** The user's options, with the choices. */
  ReadOptions options() {
    return options;
  }

  Columns columns() {
    return options.columns();
  }

  List<String> warnings() {
    return warnings;
  }

  /** The sample, as it reads so far. */
  List<Row> rows() {
    rows = rows != null ? rows : sample.read(columns(), times(), decimalComma);
    return rows;
  }

  /** The same, if a heading held a field. */
  List<Row> rowsWith(String heading, String field) {
    return sample.read(columns().choosing(heading, field), times(), decimalComma);
  }

  /** The headings that claim a field, the surest first. */
  List<String> claimants(String field) {
    return sample.headings().stream()
        .map(columns()::resolve)
        .filter(column -> column.field().equals(field))
        .sorted(Comparator.comparingInt(column -> -column.claim()))
        .map(Columns.Column::heading)
        .toList();
  }

  boolean has(String field) {
    return !claimants(field).isEmpty();
  }

  /** The headings that mean nothing so far. */
  Stream<String> unclaimed() {
    return sample.headings().stream()
        .filter(
            heading ->
                !columns().isFlagged(heading)
                    && columns().resolve(heading).kind() == Columns.Kind.OTHER);
  }

  /** The headings that match a pattern once they are squeezed. */
  Stream<String> named(String pattern) {
    return sample.headings().stream().filter(heading -> Columns.squeeze(heading).matches(pattern));
  }

  /** An empty field drops the heading. */
  void choose(String heading, String field) {
    adopt(columns().choosing(heading, field), options.timeFormat());
  }

  void chooseUnit(String field, String unit) {
    adopt(columns().inUnit(field, unit), options.timeFormat());
  }

  void adopt(Columns columns, @Nullable String timeFormat) {
    options = options.with(columns, timeFormat);
    rows = null;
  }

  void warn(String text) {
    warnings.add(file.name() + ": " + text);
  }

  InputException refusal(String text) {
    return new InputException(file.name() + ": " + text);
  }

  TimeParser times() {
    return options.times(file, date -> true);
  }
}
