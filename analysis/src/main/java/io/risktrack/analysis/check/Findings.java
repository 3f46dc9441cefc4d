package io.risktrack.analysis.check;

import io.risktrack.formats.text.Display;
import java.util.function.Consumer;

/** Prints what a check finds, with the values in a column. */
record Findings(Consumer<String> print) {
  void add(String label, String value) {
    print.accept(Display.format("  %-22s %s", label + ":", value));
  }
}
