package io.risktrack.association.coverage;

import io.risktrack.association.index.Neighbourhood;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.Detection;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.offset.Suspicion;
import io.risktrack.association.scan.Scan;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What a tile knows of one sensor: its coverage, its clutter and its recent scans. */
public final class SensorState<T> implements Neighbourhood.Member {
  /**
   * A new target is looked for in this many scans. Two stations gain about 7 of score with each, so
   * that leaves room for rivals to be ruled out, and a target keeps a nearly straight course.
   */
  public static final int WINDOW = 16;

  /** A detection that is less likely than this to be unexplained is not kept. */
  private static final double EXPLAINED = 0.01;

  /**
   * Real targets that all appear at once are explained within this many scans, and a jam is not.
   */
  private static final int JAM = 5;

  public final String name;
  public final CoverageModel coverage;
  public final ClutterModel clutter;

  /** Where it was at its latest scan. */
  public Place at;

  public long scans;
  public long lastScan;

  /** The microseconds between its latest two scans, or 0. */
  private long interval;

  /** How many of its scans in a row have been floods. */
  private int floods;

  /**
   * Its recent scans, latest first. Empty unless they help other stations' to start tracks. The
   * list is replaced and never changed, so a witness may share it.
   */
  public List<PastScan<T>> recent = List.of();

  /** The least and greatest x, then y, of its detections' places relative to the sensor. */
  public double[] footprint = {
    Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE
  };

  /** The shifts that its recent scans suggest, the likeliest first. */
  public List<Suspicion> suspicions = List.of();

  private Place indexed;

  public SensorState(String name, Place at, CoverageModel coverage, ClutterModel clutter) {
    this.name = name;
    this.at = at;
    this.indexed = at;
    this.coverage = coverage;
    this.clutter = clutter;
  }

  /** Takes note of a scan, before any track is updated with it. */
  public void begin(Scan<T> scan) {
    at = scan.at();
    interval = scans++ == 0 ? 0 : scan.middle() - lastScan;
    lastScan = scan.middle();
  }

  /**
   * Ends a scan, in which this many of its detections were explained by no track. The rest of a
   * revolution is too small to show that a flood is over.
   */
  public void end(Scan<T> scan, double unexplained, AssociationOptions options) {
    AssociationOptions.Calls calls = options.calls();
    clutter.learn(
        unexplained,
        calls == null ? scan.share() : scans == 1 ? 1 : interval / 1e6 / calls.interval());
    if (isFlood(unexplained, scan.detections().size(), options)) {
      floods = Math.min(floods + 1, JAM);
    } else if (scan.share() == 1 || calls != null) {
      floods = 0;
    }
  }

  /** Whether a scan's unexplained detections are over the budget, and most of the scan. */
  public static boolean isFlood(double unexplained, int detections, AssociationOptions options) {
    return unexplained > Math.max(options.budget().clutter(), detections / 2.0);
  }

  /** How many of its scans in a row have been floods, up to the number that makes a jam. */
  public int floods() {
    return floods;
  }

  public boolean isJammed() {
    return floods == JAM;
  }

  /** Keeps the latest scan, and as many earlier ones as make up so many. */
  public void keep(double falseAlarms, List<Leftover<T>> leftovers, int most) {
    List<Leftover<T>> open = new ArrayList<>(leftovers);
    open.removeIf(leftover -> leftover.free < EXPLAINED && leftover.holder == 0);
    List<PastScan<T>> kept = new ArrayList<>(recent.size() + 1);
    kept.add(new PastScan<>(lastScan, at, falseAlarms, List.copyOf(open)));
    kept.addAll(recent);
    kept.subList(Math.min(most, kept.size()), kept.size()).clear();
    recent = kept;
  }

  /** Gives each of two tracks the recent detections that the other took. */
  public void exchange(long one, long other) {
    for (PastScan<T> scan : recent) {
      for (Leftover<T> each : scan.leftovers()) {
        each.holder = each.holder == one ? other : each.holder == other ? one : each.holder;
      }
    }
  }

  /** How far it may see: as the model states, or as it has shown. */
  public double reach(SensorModel model, DetectionRates pooled) {
    if (model.isPassive() || model.options().hasRange()) {
      return coverage.reach(model, pooled);
    }
    double east = Math.max(-footprint[0], footprint[1]);
    double north = Math.max(-footprint[2], footprint[3]);
    return east + north > 0 ? Math.sqrt(east * east + north * north) : Double.POSITIVE_INFINITY;
  }

  public void widenFootprint(Place fix) {
    footprint[0] = Math.min(footprint[0], fix.x() - at.x());
    footprint[1] = Math.max(footprint[1], fix.x() - at.x());
    footprint[2] = Math.min(footprint[2], fix.y() - at.y());
    footprint[3] = Math.max(footprint[3], fix.y() - at.y());
  }

  @Override
  public Place indexedAt() {
    return indexed;
  }

  /** Returns whether it has moved. If so, its neighbourhood must be rebuilt. */
  public boolean reindex() {
    boolean moved = !indexed.equals(at);
    indexed = at;
    return moved;
  }

  public void write(DataOutput out, Codec.Writer<Detection<T>> codec) throws IOException {
    Binary.write(name, out);
    Binary.write(new double[] {indexed.x(), indexed.y(), at.x(), at.y(), floods, at.z()}, out);
    coverage.write(out);
    clutter.write(out);
    Binary.writeCount(scans, out);
    out.writeLong(lastScan);
    out.writeLong(interval);
    Binary.write(footprint, out);
    Codec.writeAll(recent, (scan, to) -> scan.write(to, codec), out);
    Codec.writeAll(suspicions, Suspicion::write, out);
  }

  public static <T> SensorState<T> read(DataInput in, int format, Codec.Reader<Detection<T>> codec)
      throws IOException {
    String name = Binary.readText(in);
    double[] numbers = Binary.readDoubles(in);
    SensorState<T> sensor =
        new SensorState<>(
            name, new Place(numbers[0], numbers[1]), CoverageModel.read(in), ClutterModel.read(in));
    sensor.at = new Place(numbers[2], numbers[3], numbers[5]);
    sensor.scans = Binary.readCount(in);
    sensor.lastScan = in.readLong();
    sensor.interval = in.readLong();
    sensor.footprint = Binary.readDoubles(in);
    if (format < 3) {
      // It kept the bearings of one scan, which the next replaces.
      Codec.readAll(from -> Leftover.read(from, format, codec), in);
    } else {
      sensor.floods = (int) numbers[4];
      sensor.recent = Codec.readAll(from -> PastScan.read(from, format, codec), in);
      sensor.suspicions = Codec.readAll(Suspicion::read, in);
    }
    return sensor;
  }
}
