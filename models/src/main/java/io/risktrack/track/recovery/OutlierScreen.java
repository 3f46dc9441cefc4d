package io.risktrack.track.recovery;

import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Remembers which of a target's sensors have given outliers lately. Tails treat each value as new,
 * so a path that stays blocked for hundreds of values would drag the track away. Such a sensor is
 * held to a narrow gate until it agrees again.
 */
public final class OutlierScreen {
  private static final int MOST_SENSORS = 64;

  /** A value's squared distance counts up to this. */
  private static final double MOST_DISTANCE = 25;

  /** About how many of a sensor's values are remembered. */
  private static final double MEMORY = 8;

  /** A sensor is suspect while their mean is above this, which takes five outliers in a row. */
  private static final double SUSPECT = 12;

  private static final double GATE = 2.5;

  /** That mean for each sensor, the one heard longest ago first. */
  private final Map<String, Double> misfits = new LinkedHashMap<>(0);

  /** A difference depends on its reference as much as on its sensor. */
  private static String key(Measurement measurement) {
    Place at = measurement.at();
    return measurement.instrument().sensor().locus() == Locus.HYPERBOLA
        ? measurement.sensor()
            + " "
            + Math.round(at.x())
            + " "
            + Math.round(at.y())
            + " "
            + Math.round(at.z())
        : measurement.sensor();
  }

  /**
   * If over a third of the sensors disagree, it is likelier that the track is wrong, and none is
   * held back.
   */
  Measurement screen(Measurement measurement) {
    Instrument own = measurement.instrument();
    if (!own.hasTails()
        || misfits.getOrDefault(key(measurement), 0.0) <= SUSPECT
        || 3 * misfits.values().stream().filter(misfit -> misfit > SUSPECT).count()
            > misfits.size()) {
      return measurement;
    }
    Instrument gated =
        new Instrument(
            own.name(),
            own.sensor(),
            own.visible(),
            own.bias(),
            own.tails(),
            Math.min(own.gate(), GATE * Math.sqrt(measurement.values().length)));
    return new Measurement(
        gated, measurement.at(), measurement.values(), measurement.mirror(), measurement.sensor());
  }

  void note(Measurement measurement, double distance) {
    if (measurement.instrument().hasTails() && !Double.isNaN(distance)) {
      String key = key(measurement);
      double before = Objects.requireNonNullElse(misfits.remove(key), 1.0);
      misfits.put(
          key,
          before
              + (Math.min(distance / measurement.values().length, MOST_DISTANCE) - before)
                  / MEMORY);
      if (misfits.size() > MOST_SENSORS) {
        misfits.remove(misfits.keySet().iterator().next());
      }
    }
  }

  public void clear() {
    misfits.clear();
  }

  public boolean isEmpty() {
    return misfits.isEmpty();
  }

  public void write(DataOutput out) throws IOException {
    Codec.writeMap(misfits, Binary::write, (value, to) -> to.writeDouble(value), out);
  }

  public void read(DataInput in) throws IOException {
    Codec.readMap(misfits, Binary::readText, DataInput::readDouble, in);
  }
}
