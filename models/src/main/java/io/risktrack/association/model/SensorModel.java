package io.risktrack.association.model;

import io.risktrack.math.Gaussian;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.report.Measurements;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Quantity;
import java.util.List;
import java.util.stream.IntStream;

/** One of a model's sensors as association uses it. It is immutable, so threads may share it. */
public final class SensorModel {
  private final Instrument instrument;
  private final Earth earth;
  private final SensorOptions options;
  private final List<String> fields;
  private final double[] biases;
  private final int placing;
  private final double gate;
  private final double waveSpeed;
  private final List<OffsetPrior> offsets;
  private final boolean calibrated;

  /**
   * Makes the model of a sensor.
   *
   * @param instrument on the state of association's tracks
   * @param birth the belief about a new track, which has the spread of the sensor's bias
   * @param gate association's, in sigmas of Gaussian noise
   * @param waveSpeed at which a call travels to the sensor; may be infinite
   */
  public SensorModel(
      Instrument instrument,
      Gaussian birth,
      Earth earth,
      SensorOptions options,
      double gate,
      double waveSpeed,
      List<OffsetPrior> offsets) {
    this.offsets = offsets;
    this.calibrated = offsets.stream().anyMatch(offset -> offset.sigma() > 0);
    this.waveSpeed = waveSpeed;
    this.instrument =
        instrument.with(Measurements.mounted(instrument.sensor(), Place.ORIGIN, earth));
    this.earth = earth;
    this.options = options;
    this.fields = instrument.sensor().fields();
    int bias = instrument.bias();
    this.biases =
        IntStream.range(bias, bias + size())
            .mapToDouble(i -> bias == Instrument.UNBIASED ? 0 : birth.covariance().get(i, i))
            .toArray();
    this.placing = (int) fields.stream().takeWhile(field -> !Quantity.isOfMotion(field)).count();
    // Under tails, the gate moves out to where the density has fallen as far as a Gaussian's would.
    double tails = instrument.tails();
    this.gate =
        Math.min(
            instrument.gate(),
            instrument.hasTails()
                ? Math.sqrt(tails * StrictMath.expm1(gate * gate / (tails + size())))
                : gate);
  }

  public SensorOptions options() {
    return options;
  }

  /** With all of its values, and the noise that the model states. */
  public Instrument instrument() {
    return instrument;
  }

  /** It is none in bearing space, where distances have no meaning. */
  public Locus locus() {
    return instrument.sensor().locus();
  }

  /** Whether it gives bearings or arrivals, of which it takes several stations' to fix a place. */
  public boolean isPassive() {
    return locus() == Locus.LINE || locus() == Locus.HYPERBOLA;
  }

  /** The Mahalanobis distance within which a detection may join a track. */
  public double gate() {
    return gate;
  }

  public double waveSpeed() {
    return waveSpeed;
  }

  public int size() {
    return fields.size();
  }

  /** How many of the first values tell of the target's place, and not of its motion or its tone. */
  public int placing() {
    return placing;
  }

  public double sigma(int field) {
    return Math.sqrt(instrument.sensor().covariance(field, field));
  }

  /** Whether the value with this index is a tone. */
  public boolean isTone(int field) {
    return field >= placing && fields.get(field).equals(Quantity.FREQUENCY.field());
  }

  /** None if the detection was stored when the sensor had other values. */
  public <T> List<Side<T>> sides(Detection<T> detection) {
    if (detection.report().values().length != size()) {
      return List.of();
    }
    List<Detection<T>> both = detection.sides();
    return both.size() == 1
        ? List.of(side(detection, 1))
        : List.of(side(both.get(0), 0.5), side(both.get(1), 0.5));
  }

  public <T> Side<T> side(Detection<T> detection, double weight) {
    return new Side<>(
        detection, Measurements.of(instrument, detection.report(), earth), weight, waveSpeed);
  }

  /** One for each value, and then one for the clock. */
  public List<OffsetPrior> offsets() {
    return offsets;
  }

  /** Whether any of its offsets is learnt. */
  public boolean isCalibrated() {
    return calibrated;
  }

  /**
   * A value's sigma as a record would give it. An arrival's sensor has that of a difference of two
   * ranges.
   */
  public double recordSigma(int field) {
    return locus() == Locus.HYPERBOLA ? sigma(field) / Math.sqrt(2) / waveSpeed : sigma(field);
  }

  /** The place that a detection fixes or, for a bearing, that bearing as an x. */
  public Place place(Detection<?> detection) {
    return place(detection.report().values(), detection.at());
  }

  public Place place(double[] values, Place at) {
    Sensor sensor = instrument.sensor();
    if (locus() != Locus.POINT) {
      return new Place(values[0], 0);
    }
    // At the sensor's own place a bearing has no derivative.
    return sensor.period(0) > 0
            && fields.get(1).equals(Quantity.RANGE.field())
            && values[1] < sigma(1)
        ? sensor.along(values, at, sigma(1))
        : sensor.locate(values, at).orElseThrow();
  }

  /**
   * Roughly the metres of noise in a detection at this range. The stored tiles' size depends on it.
   */
  public double errorAt(double range) {
    double error = 0;
    for (int field = 0; field < placing; field++) {
      double period =
          fields.get(field).equals(Quantity.ELEVATION.field())
              ? 360
              : instrument.sensor().period(field);
      error =
          Math.max(error, period == 0 ? sigma(field) : range * 2 * Math.PI * sigma(field) / period);
    }
    return error;
  }

  /** Whether a detection may be a target's, by what the model states of the sensor's coverage. */
  public boolean mayCover(Detection<?> detection) {
    if (locus() != Locus.POINT || (!options.hasRange() && options.sectorWidth() == 360)) {
      return true;
    }
    return detection.sides().stream()
        .map(this::place)
        .anyMatch(
            place ->
                options.covers(place.x() - detection.at().x(), place.y() - detection.at().y(), 0)
                    > 0);
  }

  /** One sigma of a value's noise and its bias together. */
  public double error(int field) {
    return Math.sqrt(instrument.sensor().covariance(field, field) + biases[field]);
  }

  /** The same for a detection's value with this index, under its own noise. */
  public double error(Side<?> side, int index) {
    Sensor own = side.measurement().instrument().sensor();
    return Math.sqrt(own.covariance(index, index) + biases[own.slot(index)]);
  }
}
