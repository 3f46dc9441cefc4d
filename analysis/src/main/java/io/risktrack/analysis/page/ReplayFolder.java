package io.risktrack.analysis.page;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Malformed;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;

/** The files that a replay wrote. Throws {@link InputException} for any that it did not. */
record ReplayFolder(Path path) {
  ReplayFolder {
    if (!Files.isRegularFile(path.resolve(ResultFolder.SUMMARY))) {
      throw new InputException(
          path
              + " has no "
              + ResultFolder.SUMMARY
              + ". Give the --out folder of a replay that ran to its end");
    }
  }

  String name() {
    return String.valueOf(path.toAbsolutePath().normalize().getFileName());
  }

  JsonNode summary() throws IOException {
    return tree(path.resolve(ResultFolder.SUMMARY));
  }

  /** The folder of an earlier release has no file of them. */
  Map<String, Layout> layouts() throws IOException {
    Path file = path.resolve(ResultFolder.LAYOUT);
    return Layout.readAll(Files.exists(file) ? tree(file) : summary());
  }

  private static JsonNode tree(Path file) throws IOException {
    try {
      JsonNode tree = Page.tree(Files.readAllBytes(file));
      if (!tree.path("models").isObject()) {
        throw new Malformed("it has no models");
      }
      return tree;
    } catch (Malformed e) {
      throw new InputException(
          file + ": this is not the file that replay wrote: " + e.getMessage());
    }
  }

  void records(String file, Consumer<PageRecord> visitor) throws IOException {
    lines(file, Long.MAX_VALUE, line -> visitor.accept(PageRecord.of(line)));
  }

  /** Visits up to so many lines of a file, if it is there. */
  void lines(String name, long most, Consumer<byte[]> visitor) throws IOException {
    Path file = path.resolve(name);
    if (!Files.exists(file)) {
      return;
    }
    long number = 0;
    // This charset gives each byte back as it was.
    try (BufferedReader lines = Files.newBufferedReader(file, ISO_8859_1)) {
      for (String line = lines.readLine();
          line != null && number++ < most;
          line = lines.readLine()) {
        if (!line.isBlank()) {
          visitor.accept(line.getBytes(ISO_8859_1));
        }
      }
    } catch (Malformed e) {
      throw new InputException(
          file + ":" + number + ": this is not a record that replay wrote: " + e.getMessage());
    }
  }
}
