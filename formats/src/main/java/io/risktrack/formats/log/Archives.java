package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Encodings;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Opens a file that holds logs in another form, as temporary files that the readers can take. */
final class Archives {
  private static final int MOST_ENTRIES = 10_000;

  /** An archive may unpack to this many times its size, or to the lesser size here in any case. */
  private static final long MOST_RATIO = 200;

  private static final long ALWAYS = 64L << 20;
  private static final long NEVER_MORE = 16L << 30;

  /** An archive may hold another, such as a workbook, and that one no third. */
  private static final int DEEPEST = 2;

  /** What operating systems put into archives unasked. */
  private static final Pattern LITTER =
      Pattern.compile("(?s)(.*/)?(__MACOSX/.*|\\.[^/]*|Thumbs\\.db)");

  private final ReadOptions options;
  private final Consumer<String> notes;
  private final List<LogFile> made = new ArrayList<>();
  private long room;

  /** Writes one log. */
  @FunctionalInterface
  interface Content {
    void write(OutputStream out) throws IOException;
  }

  Archives(ReadOptions options, Consumer<String> notes) {
    this.options = options;
    this.notes = notes;
  }

  /** The file itself, unless it is such a holder. Throws {@link InputException}. */
  List<LogFile> open(LogFile file) {
    room = Math.min(NEVER_MORE, Math.max(ALWAYS, MOST_RATIO * file.size()));
    return file.feed() != null ? List.of(file) : open(file, 0);
  }

  /** Every temporary file. */
  List<LogFile> made() {
    return made;
  }

  private List<LogFile> open(LogFile file, int depth) {
    try {
      if (Arrays.equals(file.head(4, null, false), new byte[] {'P', 'K', 3, 4})) {
        return logsAmong(unzip(file, depth));
      }
      String text = new String(file.head(Format.HEAD, options.encoding(), true), UTF_8);
      if (KmlPoints.START.matcher(text).lookingAt()) {
        return points(file, "KML", out -> KmlPoints.write(file, options, out, notes));
      }
      return JsonLists.holds(file, options, text)
          ? points(file, "GeoJSON", out -> JsonLists.write(file, options, out, notes))
          : List.of(file);
    } catch (ZipException | EOFException e) {
      throw new InputException(
          file.name() + ": the zip archive is cut short, corrupt or locked by a password");
    } catch (IOException e) {
      throw InputException.of(file.name(), e);
    }
  }

  private List<LogFile> points(LogFile file, String format, Content content) throws IOException {
    LogFile points = write(file.name() + " (points)", content);
    if (points.size() == 0) {
      throw new InputException(
          file.name()
              + ": this "
              + format
              + " has no points, and no track with a time for each of its places");
    }
    return List.of(points);
  }

  private List<LogFile> unzip(LogFile file, int depth) throws IOException {
    if (depth == DEEPEST) {
      throw new InputException(file.name() + ": archives can be nested only " + DEEPEST + " deep");
    }
    List<LogFile> parts = new ArrayList<>();
    try (ZipFile zip = new ZipFile(file.path().toFile(), Encodings.LEGACY)) {
      if (zip.size() > MOST_ENTRIES) {
        throw new InputException(
            file.name() + ": an archive can have only " + MOST_ENTRIES + " files");
      }
      if (zip.stream().mapToDouble(ZipEntry::getSize).sum() > (double) room) {
        throw tooLarge(file.name());
      }
      if (zip.getEntry("xl/workbook.xml") != null) {
        return Workbooks.sheets(file, this);
      }
      for (ZipEntry entry : zip.stream().sorted(Comparator.comparing(ZipEntry::getName)).toList()) {
        if (!entry.isDirectory() && !LITTER.matcher(entry.getName()).matches()) {
          try (InputStream in = zip.getInputStream(entry)) {
            parts.addAll(
                open(
                    write(
                        file.name() + "/" + entry.getName().replaceAll("\\p{Cc}", "?"),
                        in::transferTo),
                    depth + 1));
          }
        }
      }
    }
    if (parts.isEmpty()) {
      throw new InputException(file.name() + ": the archive has no files");
    }
    return parts;
  }

  /** If none is a log, all are kept, so that reading the first says what is wrong with it. */
  private List<LogFile> logsAmong(List<LogFile> parts) throws IOException {
    List<LogFile> logs = new ArrayList<>();
    List<String> passed = new ArrayList<>();
    for (LogFile part : parts) {
      try {
        if (Format.of(part, options.encoding()) != Format.CSV
            || CsvDialect.hasHeader(part, options)) {
          logs.add(part);
        } else {
          passed.add(
              part.name() + " was passed over, since no line of it is a header that names a time");
        }
      } catch (InputException foreign) {
        passed.add("passed over " + foreign.getMessage());
      }
    }
    if (logs.isEmpty()) {
      return parts;
    }
    passed.forEach(notes);
    return logs;
  }

  /** An archive may lie about its sizes, so what is written is counted too. */
  LogFile write(String name, Content content) throws IOException {
    LogFile file = LogFile.temporary(name);
    made.add(file);
    try (OutputStream out =
        new BufferedOutputStream(
            new FilterOutputStream(Files.newOutputStream(file.path())) {
              @Override
              public void write(byte[] bytes, int offset, int length) throws IOException {
                room -= length;
                if (room < 0) {
                  throw tooLarge(name);
                }
                out.write(bytes, offset, length);
              }
            })) {
      content.write(out);
    }
    return file;
  }

  private static InputException tooLarge(String name) {
    return new InputException(
        name
            + ": it unpacks to over 200 times its size, or to over 16 GiB. Unpack it yourself, and"
            + " name the logs in it");
  }
}
