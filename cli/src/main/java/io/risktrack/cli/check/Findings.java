package io.risktrack.cli.check;

import io.risktrack.cli.console.Terminal;

/** Prints what a check finds, with the values in a column. */
record Findings(Terminal terminal) {
  void add(String label, String value) {
    terminal.print(Terminal.format("  %-22s %s", label + ":", value));
  }
}
