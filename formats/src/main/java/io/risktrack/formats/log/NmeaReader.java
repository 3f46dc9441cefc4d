package io.risktrack.formats.log;

import io.risktrack.formats.nmea.NmeaDecoder;
import io.risktrack.formats.nmea.Preview;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import java.io.IOException;

/** Reads NMEA 0183: a marine radar's targets, and AIS. */
final class NmeaReader {
  private final LogFile file;
  private final ReadOptions options;
  private final NmeaDecoder decoder;

  /** That of the read in hand. */
  private LogSink sink = (row, source) -> {};

  NmeaReader(LogFile file, ReadOptions options) {
    this.file = file;
    this.options = options;
    TimeParser times =
        options.times(
            file,
            date -> {
              throw new Malformed(
                  "the date "
                      + Malformed.quote(date)
                      + " may have its day or its month first. Say which with --time-format dmy or"
                      + " mdy");
            });
    Preview preview = new Preview(times, options.date());
    TextLines.survey(file, options, false, line -> preview.look(line.text()));
    decoder =
        new NmeaDecoder(
            file.name(),
            preview,
            !file.isArriving(),
            times,
            options.date(),
            file::arrival,
            note -> sink.note(file.name() + ": " + note),
            start ->
                sink.reject(
                    Reject.unread(
                        Reject.Reason.MALFORMED,
                        "the rest of this AIS position report never came",
                        start)));
    if (file.isArriving()) {
      decoder.requireDate();
    }
  }

  void read(LogSink to) throws IOException {
    sink = to;
    try (TextLines lines = new TextLines(file, options, false, sink)) {
      for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
        String text = line.text();
        SourceRecord source = line.source();
        sink.attempt(source, () -> decoder.read(text, source));
      }
    }
    decoder.finish();
  }
}
