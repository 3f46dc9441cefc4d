package io.risktrack.formats.log;

import io.risktrack.formats.nmea.NmeaDecoder;
import io.risktrack.formats.nmea.Preview;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import java.io.IOException;
import java.util.List;

/** Reads NMEA 0183: a marine radar's targets, and AIS. */
final class NmeaReader {
  private final LogFile file;
  private final ReadOptions options;
  private final NmeaDecoder decoder;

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
            file.name(), preview, !file.isArriving(), times, options.date(), file::arrival);
    if (file.isArriving()) {
      decoder.requireDate();
    }
  }

  void read(LogSink sink) throws IOException {
    int noted = 0;
    try (TextLines lines = new TextLines(file, options, false, sink)) {
      for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
        String text = line.text();
        SourceRecord source = line.source();
        sink.attempt(source, () -> decoder.read(text, source));
        rejectAbandoned(false, sink);
        for (List<String> notes = decoder.notes(); noted < notes.size(); noted++) {
          sink.note(file.name() + ": " + notes.get(noted));
        }
      }
    }
    rejectAbandoned(true, sink);
  }

  private void rejectAbandoned(boolean ended, LogSink sink) {
    for (SourceRecord start : decoder.takeAbandoned(ended)) {
      sink.reject(
          Reject.unread(
              Reject.Reason.MALFORMED, "the rest of this AIS position report never came", start));
    }
  }
}
