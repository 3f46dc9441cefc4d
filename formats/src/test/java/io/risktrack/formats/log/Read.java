package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Times;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/** All that a reader makes of some bytes. */
final class Read implements LogSink {
  static final Path SAMPLES = Path.of(System.getProperty("risktrack.root"), "examples", "samples");

  final List<Row> rows = new ArrayList<>();
  final List<Reject> rejects = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  final LogAccount account = new LogAccount();
  final Map<String, Double> periods = new HashMap<>();
  int skipped;

  static Read of(Path folder, ReadOptions options, byte[]... files) throws IOException {
    List<String> names = new ArrayList<>();
    for (byte[] file : files) {
      names.add(Files.write(folder.resolve("log" + names.size()), file).toString());
    }
    Read read = new Read();
    try (LogSet logs = new LogSet(names, options)) {
      logs.read(read);
    }
    return read;
  }

  static Read of(Path folder, String... texts) throws IOException {
    return of(
        folder,
        ReadOptions.NONE,
        Arrays.stream(texts).map(text -> text.getBytes(UTF_8)).toArray(byte[][]::new));
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }

  List<String> json() {
    return rows.stream()
        .map(row -> new String(new RecordWriter(false).measurement(row), UTF_8))
        .toList();
  }

  List<Long> rejectedLines() {
    return rejects.stream().map(reject -> reject.source().position()).toList();
  }

  @Override
  public void row(Row row, SourceRecord source) {
    rows.add(row);
  }

  @Override
  public void reject(Reject reject) {
    rejects.add(reject);
  }

  @Override
  public void skip(String kind) {
    skipped++;
    account.skip(kind);
  }

  @Override
  public void layout(LogLayout layout) {
    account.add(layout);
  }

  @Override
  public void scanPeriod(String sensor, double seconds) {
    periods.put(sensor, seconds);
  }

  @Override
  public void note(String text) {
    notes.add(text);
  }

  /** Options with a date, for logs that have only times of day. */
  static ReadOptions dated(Map<String, String> columns, double sensorAltitude) {
    return new ReadOptions(
        Columns.of(columns, Map.of()),
        null,
        null,
        LocalDate.of(2022, 8, 9),
        null,
        null,
        null,
        false,
        sensorAltitude);
  }

  List<String> times() {
    return rows.stream().map(row -> Times.format(row.time())).toList();
  }

  List<Double> values(String field) {
    return rows.stream().map(row -> row.get(field)).toList();
  }

  List<String> targets() {
    return rows.stream().map(Row::target).toList();
  }
}
