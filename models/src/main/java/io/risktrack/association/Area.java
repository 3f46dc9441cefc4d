package io.risktrack.association;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** All that association remembers of one area. */
public final class Area<T> {
  /** The most sensors in one area. The detections of any more are clutter. */
  public static final int MOST_SENSORS = 64;

  final List<Candidate<T>> tracks = new ArrayList<>();
  final List<Outlook<T>> outlooks = new ArrayList<>();
  long lastNumber;
  long lastSerial;
  boolean inBearingSpace;

  /** Stores the payloads of the detections that an area holds on to. */
  public interface Codec<T> {
    void write(T payload, DataOutput out) throws IOException;

    T read(DataInput in) throws IOException;
  }

  /** A detection that is kept, with a serial number that tells it from every other in the area. */
  record Held<T>(long serial, T payload) {
    static <T> void write(List<Held<T>> list, DataOutput out, Codec<T> codec) throws IOException {
      Binary.writeCount(list.size(), out);
      for (Held<T> held : list) {
        Binary.writeCount(held.serial, out);
        codec.write(held.payload, out);
      }
    }

    static <T> List<Held<T>> read(DataInput in, Codec<T> codec) throws IOException {
      List<Held<T>> list = new ArrayList<>();
      for (int i = Binary.readSize(in); i > 0; i--) {
        list.add(new Held<>(Binary.readCount(in), codec.read(in)));
      }
      return list;
    }
  }

  /** The number of tracks, tentative ones included. */
  public int size() {
    return tracks.size();
  }

  /** The index of a sensor's outlook, or −1 if there is no room for another. */
  int indexOf(String sensor) {
    for (int i = 0; i < outlooks.size(); i++) {
      if (outlooks.get(i).sensor.equals(sensor)) {
        return i;
      }
    }
    if (outlooks.size() == MOST_SENSORS) {
      return -1;
    }
    outlooks.add(new Outlook<>(sensor));
    return outlooks.size() - 1;
  }

  /** Writes the binary form. Whatever stores it also stores the version of that form. */
  public void write(DataOutput out, Codec<T> codec) throws IOException {
    Binary.writeCount(lastNumber, out);
    Binary.writeCount(lastSerial, out);
    out.writeBoolean(inBearingSpace);
    Binary.writeCount(tracks.size(), out);
    for (Candidate<T> track : tracks) {
      track.write(out, codec);
    }
    Binary.writeCount(outlooks.size(), out);
    for (Outlook<T> outlook : outlooks) {
      outlook.write(out, codec);
    }
  }

  public static <T> Area<T> read(DataInput in, Codec<T> codec) throws IOException {
    Area<T> area = new Area<>();
    area.lastNumber = Binary.readCount(in);
    area.lastSerial = Binary.readCount(in);
    area.inBearingSpace = in.readBoolean();
    for (int i = Binary.readSize(in); i > 0; i--) {
      area.tracks.add(Candidate.read(in, codec));
    }
    for (int i = Binary.readSize(in); i > 0; i--) {
      area.outlooks.add(Outlook.read(in, codec));
    }
    return area;
  }
}
