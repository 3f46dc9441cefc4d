package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The logs of one command, of any formats. They can be read more than once. */
public final class LogSet implements Log, AutoCloseable {
  private final List<LogFile> given;
  private final Archives archives;
  private final List<String> notes = new ArrayList<>();

  /** Those given, with each archive replaced by the logs in it. */
  private final List<LogFile> files;

  private final ReadOptions options;
  private volatile int current;

  /** A name of `-` is standard input. */
  public LogSet(List<String> names, ReadOptions options) {
    this(options, names.stream().map(name -> LogFile.of(name, false)).toList());
  }

  LogSet(ReadOptions options, List<LogFile> given) {
    this.given = given;
    archives = new Archives(options, notes::add);
    files = given.stream().flatMap(file -> archives.open(file).stream()).toList();
    this.options = options;
  }

  /** Logs that will be read only once, so that pipes are passed on as they arrive. */
  public static LogSet streamed(List<String> names, ReadOptions options) {
    return new LogSet(options, names.stream().map(name -> LogFile.of(name, true)).toList());
  }

  /** Opens files. None of them is standard input, whatever its name. */
  public static LogSet of(List<Path> files, ReadOptions options) {
    return new LogSet(
        files.stream().map(Path::toString).map(name -> name.equals("-") ? "./-" : name).toList(),
        options);
  }

  /** Reads every record of every file, in order. Throws {@link InputException}. */
  @Override
  public void read(LogSink sink) {
    LogSink completing = new Completing(sink, options);
    notes.forEach(sink::note);
    DebriefReader debrief = new DebriefReader(files, options);
    for (LogFile file : files) {
      current = files.indexOf(file);
      Feed feed = file.feed();
      if (feed != null) {
        feed.reportTo(sink);
      }
      try {
        file.settle(() -> reader(file, debrief)).read(completing);
      } catch (LogFile.Damaged e) {
        SourceRecord place =
            new SourceRecord(file.name(), SourceRecord.BYTE, e.offset, new byte[0]);
        sink.reject(
            Reject.unread(
                Reject.Reason.MALFORMED,
                e.getMessage() + ", so nothing after this could be read",
                place));
      } catch (IOException e) {
        throw InputException.of(file.name(), e);
      }
    }
  }

  /** Reads one log, whose format and dialect are settled. */
  @FunctionalInterface
  private interface Reader {
    void read(LogSink sink) throws IOException;
  }

  private Reader reader(LogFile file, DebriefReader debrief) throws IOException {
    Format format = Format.of(file, options.encoding());
    Reader reader =
        switch (format) {
          case CSV -> new CsvReader(file, options)::read;
          case JSON_LINES -> new JsonReader(file, options, false)::read;
          case JSON_DOCUMENT -> new JsonReader(file, options, true)::read;
          case AIRCRAFT_JSON -> sink -> new AircraftJsonReader(file, options, sink).read();
          case AIRCRAFT_LINES -> sink -> new AircraftJsonReader(file, options, sink).readLines();
          case BASESTATION -> new BaseStationReader(file, options)::read;
          case GPX -> sink -> new GpxReader(file, options, sink).read();
          case NMEA -> new NmeaReader(file, options)::read;
          case ASTERIX -> sink -> new AsterixReader(file, options, sink).readRaw();
          case CAPTURE -> sink -> CaptureReader.read(file, new AsterixReader(file, options, sink));
          case DEBRIEF -> sink -> debrief.read(file, sink);
        };
    return sink -> {
      if (!format.hasColumns()) {
        sink.layout(LogLayout.of(file, format.title()));
      }
      reader.read(sink);
    };
  }

  /** Whether any of them is a pipe that is read as it arrives. */
  public boolean hasFeed() {
    return files.stream().anyMatch(file -> file.feed() != null);
  }

  /** The files that are read. */
  public List<Path> paths() {
    return given.stream().map(LogFile::path).toList();
  }

  @Override
  public double progress() {
    double done = 0;
    for (int i = 0; i < files.size() && i <= current; i++) {
      done += (double) (i < current ? files.get(i).size() : files.get(i).position());
    }
    return done / Math.max(1, files.stream().mapToLong(LogFile::size).sum());
  }

  @Override
  public void close() throws IOException {
    for (LogFile file : Stream.concat(given.stream(), archives.made().stream()).toList()) {
      file.close();
    }
  }

  /** Adds to each row what the user said of all of them. */
  private record Completing(LogSink sink, ReadOptions options) implements LogSink {
    @Override
    public void row(Row row, SourceRecord source) {
      if (!Double.isNaN(options.sensorAltitude()) && !row.has(Row.SENSOR_ALTITUDE)) {
        row.set(Row.SENSOR_ALTITUDE, options.sensorAltitude());
      }
      sink.row(row.target() == null ? row.target(options.target()) : row, source);
    }

    @Override
    public void reject(Reject reject) {
      sink.reject(reject);
    }

    @Override
    public void skip(String kind) {
      sink.skip(kind);
    }

    @Override
    public void layout(LogLayout layout) {
      sink.layout(layout);
    }

    @Override
    public void scanPeriod(String sensor, double seconds) {
      sink.scanPeriod(sensor, seconds);
    }

    @Override
    public void note(String text) {
      sink.note(text);
    }
  }
}
