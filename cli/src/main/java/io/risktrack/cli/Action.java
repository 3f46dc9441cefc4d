package io.risktrack.cli;

import io.risktrack.cli.console.Terminal;

/** A command, once its flags are read. Whatever it throws becomes one line and an exit status. */
interface Action {
  void run(Terminal terminal) throws Exception;
}
