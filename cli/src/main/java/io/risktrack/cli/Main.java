package io.risktrack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Plugins;
import io.risktrack.formats.text.Malformed;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The `risktrack` command. It exits with 0 when done, 1 on failure and 2 on bad input. */
@Command(
    name = "risktrack",
    description =
        "Tracks many targets with risk-sensitive filters, from Kafka topics or from logs.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpWidth = 100,
    subcommands = {
      DemoCommand.class,
      ReplayCommand.class,
      RunCommand.class,
      PublishCommand.class,
      TailCommand.class,
      ViewCommand.class,
      ConvertCommand.class,
      SimulateCommand.class,
      CheckCommand.class,
      TuneCommand.class,
      ReportCommand.class,
      ReproduceCommand.class
    })
public final class Main {
  @Option(
      names = "--verbose",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show stack traces, and Flink's and Kafka's logs.")
  private boolean verbose;

  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      scope = CommandLine.ScopeType.INHERIT,
      description = "A jar of your own motions, sensors or filters.")
  private List<Path> plugins = new ArrayList<>();

  private final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  List<Path> plugins() {
    return plugins;
  }

  public static void main(String[] arguments) {
    System.exit(run(Terminal.standard(), arguments));
  }

  /** Runs a command, and returns its exit status. */
  public static int run(Terminal terminal, String... arguments) {
    Main main = new Main(terminal);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    try {
      return new CommandLine(main)
          .setOut(new PrintWriter(terminal.out(), true, UTF_8))
          .setErr(new PrintWriter(terminal.err(), true, UTF_8))
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false)
          .setExecutionStrategy(main::execute)
          .setParameterExceptionHandler((mistake, words) -> main.explain(mistake))
          .execute(arguments);
    } finally {
      terminal.out().flush();
      Thread.currentThread().setContextClassLoader(loader);
    }
  }

  private int execute(CommandLine.ParseResult parsed) {
    if (CommandLine.printHelpIfRequested(parsed)) {
      return 0;
    }
    if (!parsed.hasSubcommand()) {
      parsed.commandSpec().commandLine().usage(terminal.err());
      return 2;
    }
    if (verbose) {
      System.setProperty("risktrack.log", "INFO");
    }
    try {
      Plugins.install(plugins);
      ((Action) parsed.subcommand().commandSpec().userObject()).run(terminal);
      return 0;
    } catch (Exception | OutOfMemoryError | ServiceConfigurationError failure) {
      terminal.say(describe(failure));
      if (verbose) {
        failure.printStackTrace(terminal.err());
      }
      return failure instanceof InputException || failure instanceof Malformed ? 2 : 1;
    }
  }

  private static String describe(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "Out of memory. Give Java more, as in: RISKTRACK_JAVA_OPTS=-Xmx4g";
    }
    Throwable cause =
        failure instanceof UncheckedIOException unchecked
            ? requireNonNull(unchecked.getCause())
            : failure;
    if (cause instanceof FileSystemException file) {
      return String.valueOf(InputException.of(String.valueOf(file.getFile()), file).getMessage());
    }
    boolean ours =
        cause.getClass().getName().startsWith("io.risktrack.") || cause instanceof IOException;
    return ours ? String.valueOf(cause.getMessage()) : cause + ". Run with --verbose to see where";
  }

  private int explain(CommandLine.ParameterException mistake) {
    terminal.say(String.valueOf(mistake.getMessage()));
    CommandLine.UnmatchedArgumentException.printSuggestions(
        mistake, mistake.getCommandLine().getErr());
    terminal.say("See: " + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help");
    return 2;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "risktrack "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}
