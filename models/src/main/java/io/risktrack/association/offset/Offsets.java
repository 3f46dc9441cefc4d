package io.risktrack.association.offset;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.risktrack.association.model.OffsetPrior;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;

/**
 * The belief about all of a tile's offsets, in information form. Only sensors that have shared a
 * target are linked, so its size grows in proportion to the field (Taghavi and others, 2016).
 */
public final class Offsets {
  /** A link that is weaker than this correlation is not worth adding. */
  private static final double FAINT = 1e-4;

  /** The microseconds for which evidence counts at most, since no sensor is steady for ever. */
  private static final long MEMORY = 86_400_000_000L;

  private final Map<String, List<Offset>> bySensor = new LinkedHashMap<>();

  /** When the evidence was last taken in, and for how long it has been gathered. */
  public long lastRound = Long.MIN_VALUE;

  private long age;

  /** Whether a sensor with no {@code calibrate} has been found to need it. */
  public boolean warned;

  public List<Offset> all() {
    return bySensor.values().stream().flatMap(List::stream).toList();
  }

  /** A sensor's offsets as they stand. There are none if it is not calibrated. */
  public List<Offset> of(String sensor) {
    return bySensor.getOrDefault(sensor, List.of());
  }

  /** Makes a sensor's offsets those that its model has now. A new one is learnt from a time on. */
  public List<Offset> conform(String sensor, List<OffsetPrior> priors, long time) {
    List<Offset> known = of(sensor);
    List<Offset> wanted = new ArrayList<>(0);
    for (int i = 0; i < priors.size(); i++) {
      int index = i;
      if (priors.get(i).sigma() > 0) {
        String value = priors.get(i).name();
        Offset offset =
            known.stream()
                .filter(each -> each.index == index && each.name.equals(value))
                .findAny()
                .orElse(null);
        wanted.add(offset != null ? offset : fresh(sensor, i, priors.get(i), time));
        wanted.get(wanted.size() - 1).conform(priors.get(i));
      }
    }
    known.stream().filter(each -> !wanted.contains(each)).forEach(Offsets::marginalise);
    return requireNonNullElse(
        bySensor.compute(sensor, (name, old) -> wanted.isEmpty() ? null : wanted), wanted);
  }

  private static Offset fresh(String sensor, int index, OffsetPrior prior, long time) {
    Offset offset = new Offset(sensor, index, prior.name());
    offset.stated = prior.stated();
    offset.since = time;
    offset.variance = prior.sigma() * prior.sigma();
    return offset;
  }

  /** Forgets a sensor, but not what it has shown of the others. */
  public void remove(String sensor) {
    conform(sensor, List.of(), 0);
  }

  /** Learns an offset afresh from a time on, about a new value. */
  public void restart(Offset offset, double value, long time) {
    marginalise(offset);
    offset.priorMean = value;
    offset.mean = value;
    offset.variance = offset.priorVariance;
    offset.since = time;
  }

  /**
   * The Schur complement. A faint new link goes to the diagonal, which keeps the matrix positive.
   */
  private static void marginalise(Offset gone) {
    double precision = gone.precision();
    double evidence = gone.evidence + gone.priorMean / gone.priorVariance;
    gone.links.remove(gone);
    Map<Offset, Double> scales = new HashMap<>();
    gone.links.keySet().forEach(each -> scales.put(each, Math.sqrt(each.precision())));
    gone.links.forEach(
        (one, first) -> {
          one.links.remove(gone);
          one.evidence -= first * evidence / precision;
          gone.links.forEach(
              (other, second) -> {
                double link = -first * second / precision;
                double own = requireNonNull(scales.get(one));
                double theirs = requireNonNull(scales.get(other));
                if (one.links.containsKey(other) || Math.abs(link) > FAINT * (own * theirs)) {
                  one.links.merge(other, link, Double::sum);
                } else {
                  double stiffening = Math.abs(link) * own / theirs;
                  one.links.merge(one, stiffening, Double::sum);
                  one.evidence += stiffening * one.mean - link * other.mean;
                }
              });
        });
    gone.links.clear();
    gone.evidence = 0;
  }

  /**
   * Begins a round. Evidence counts in proportion to how late it came, because the first tracks
   * were made with the worst offsets, and took the most detections that were not theirs.
   */
  public void begin(long time) {
    long elapsed = lastRound == Long.MIN_VALUE ? 0 : time - lastRound;
    double kept = elapsed == 0 ? 1 : (double) age / (age + elapsed);
    age = Math.min(age + elapsed, MEMORY);
    lastRound = time;
    for (Offset offset : all()) {
      offset.evidence *= kept;
      offset.links.replaceAll((other, link) -> link * kept);
    }
  }

  /** Adds information on some offsets, and the gradient of the log likelihood at their means. */
  public void add(List<Offset> some, SimpleMatrix information, SimpleMatrix gradient) {
    for (int i = 0; i < some.size(); i++) {
      Offset offset = some.get(i);
      offset.evidence += gradient.get(i);
      for (int j = 0; j < some.size(); j++) {
        offset.links.merge(some.get(j), information.get(i, j), Double::sum);
        offset.evidence += information.get(i, j) * some.get(j).mean;
      }
    }
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(lastRound);
    out.writeLong(age);
    out.writeBoolean(warned);
    List<Offset> all = all();
    Map<Offset, Integer> numbers = new HashMap<>();
    all.forEach(offset -> numbers.put(offset, numbers.size()));
    Codec.writeAll(all, Offset::write, out);
    for (Offset offset : all) {
      Codec.writeMap(
          offset.links,
          (other, to) -> Binary.writeCount(requireNonNull(numbers.get(other)), to),
          (link, to) -> to.writeDouble(link),
          out);
    }
  }

  public void read(DataInput in) throws IOException {
    lastRound = in.readLong();
    age = in.readLong();
    warned = in.readBoolean();
    List<Offset> all = Codec.readAll(Offset::read, in);
    for (Offset offset : all) {
      bySensor.computeIfAbsent(offset.sensor, name -> new ArrayList<>()).add(offset);
      Codec.readMap(
          offset.links, from -> all.get(Binary.readSize(from)), DataInput::readDouble, in);
    }
  }
}
