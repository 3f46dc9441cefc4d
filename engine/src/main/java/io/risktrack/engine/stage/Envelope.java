package io.risktrack.engine.stage;

import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A record that passes between stages, with the model and key that it is addressed to. */
public sealed interface Envelope
    permits Envelope.Delivery,
        Envelope.Event,
        Envelope.Complaint,
        Envelope.Rejected,
        AssociationEnvelope {
  String model();

  /** The target or, for a raw detection, the area. */
  String key();

  /** A measurement on its way to a track or, if it is a raw detection, to an area. */
  record Delivery(String model, String key, boolean detection, Reading reading)
      implements Envelope {}

  /**
   * Association has confirmed a track, or ended it.
   *
   * @param since when its id last ended, or 0
   * @param until for a track that ends, the time after which its id never returns
   */
  record Event(String model, String key, long time, boolean ended, long since, long until)
      implements Envelope {}

  /**
   * A record of the sensor that is the key was rejected at a moment on the wall clock.
   *
   * @param behind the milliseconds by which it trails the others, or below 0 leads them
   */
  record Complaint(String model, String key, long moment, long behind) implements Envelope {}

  /** A reject from before the keyed operators. It is addressed to nobody. */
  record Rejected(Reject reject) implements Envelope {
    @Override
    public String model() {
      return "";
    }

    @Override
    public String key() {
      return "";
    }
  }

  /** Writes the binary form, which is never stored in a savepoint. */
  default void write(DataOutput out) throws IOException {
    Binary.write(model(), out);
    Binary.write(key(), out);
    if (this instanceof Delivery delivery) {
      out.writeByte(delivery.detection ? 'D' : 'M');
      delivery.reading.write(out);
    } else if (this instanceof Event event) {
      out.writeByte('E');
      out.writeLong(event.time);
      out.writeBoolean(event.ended);
      out.writeLong(event.since);
      out.writeLong(event.until);
    } else if (this instanceof Complaint complaint) {
      out.writeByte('C');
      out.writeLong(complaint.moment);
      out.writeLong(complaint.behind);
    } else if (this instanceof Rejected refused) {
      out.writeByte('R');
      refused.reject.write(out);
    } else if (this instanceof AssociationEnvelope association) {
      association.writeBody(out);
    }
  }

  static Envelope read(DataInput in, NameCache names) throws IOException {
    String model = names.read(in);
    String key = Binary.readText(in);
    byte kind = in.readByte();
    return switch (kind) {
      case 'D', 'M' -> new Delivery(model, key, kind == 'D', Reading.read(in, names));
      case 'E' ->
          new Event(model, key, in.readLong(), in.readBoolean(), in.readLong(), in.readLong());
      case 'C' -> new Complaint(model, key, in.readLong(), in.readLong());
      case 'R' -> new Rejected(Reject.read(in));
      default -> AssociationEnvelope.readBody(model, key, kind, in, names);
    };
  }
}
