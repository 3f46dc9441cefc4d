package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Settles a date such as 03/04/2021 by the other dates in its file, the first time one is met. */
final class DateOrder implements Predicate<String> {
  private final LogFile file;
  private final Consumer<Consumer<String>> eachTime;
  private int dayPosition;

  /** The second argument goes through the text of every time in the file. */
  DateOrder(LogFile file, Consumer<Consumer<String>> eachTime) {
    this.file = file;
    this.eachTime = eachTime;
  }

  @Override
  public boolean test(String date) {
    try {
      dayPosition = dayPosition == 0 ? file.settle(() -> vote(date)) : dayPosition;
    } catch (IOException e) {
      throw InputException.of(file.name(), e);
    }
    return dayPosition == 1;
  }

  private int vote(String date) {
    long[] votes = new long[3];
    eachTime.accept(time -> votes[TimeParser.dayPosition(time)]++);
    // A handful of telling dates among many may be typing errors, so they must all agree.
    if ((votes[1] == 0) == (votes[2] == 0)) {
      throw new InputException(
          "%s: the date in %s may have its day or its month first. Say which with --time-format dmy or --time-format mdy"
              .formatted(file.name(), Malformed.quote(date)));
    }
    return votes[1] > 0 ? 1 : 2;
  }
}
