package io.risktrack.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * The headers with which a publisher passes on a record that it could not read. The value is only
 * the start of that record, so the job could not find the cause by itself.
 */
public final class RejectHeaders {
  private static final String TOO_LARGE = "risktrack.too-large";
  private static final String MALFORMED = "risktrack.malformed";

  private static final String LOST = "risktrack.lost";

  private RejectHeaders() {}

  public static List<Header> of(Reject reject) {
    String name =
        switch (reject.reason()) {
          case TOO_LARGE -> TOO_LARGE;
          case LOST -> LOST;
          default -> MALFORMED;
        };
    return List.of(new RecordHeader(name, reject.message().getBytes(UTF_8)));
  }

  /** Null for a record with no such header. */
  static @Nullable Reject read(Headers headers, SourceRecord source) {
    if (headers.lastHeader(TOO_LARGE) != null) {
      return Reject.tooLarge(source);
    }
    Header lost = headers.lastHeader(LOST);
    Header header = lost != null ? lost : headers.lastHeader(MALFORMED);
    if (header == null || header.value() == null) {
      return null;
    }
    int length = Math.min(header.value().length, SourceRecord.LONGEST);
    return Reject.unread(
        lost != null ? Reject.Reason.LOST : Reject.Reason.MALFORMED,
        new String(header.value(), 0, length, UTF_8),
        source);
  }
}
