package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.TrackSpace;
import io.risktrack.filter.StateSpace;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.Extended;
import io.risktrack.motion.Lifted;
import io.risktrack.motion.Motion;
import io.risktrack.motion.Switching;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.modifier.BearingSpace;
import io.risktrack.sensor.modifier.Modifier;
import io.risktrack.sensor.spatial.Axes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives association's tracks their state and their motion. They are the model's own wherever those
 * have a position and a velocity, and can take a step of any length.
 */
final class TrackSpaceReader {
  /**
   * A model with one mode seldom allows for a hard turn, and the turn should not cost a target its
   * id. So association adds a mode of this many times the noise, which a target is in for 20 s of
   * every 1,020.
   */
  private static final double LIVELY = 30;

  private static final double[] DWELL = {1000, 20};

  /** One sigma of a tone that has not been heard, in hertz. */
  private static final double UNKNOWN_TONE = 1e5;

  /**
   * In bearing space the Doppler shift is unknown, so the tone that is received wanders by one
   * sigma of its sensor in this many seconds. A steady target's changes more slowly than that. The
   * lively mode follows a turn.
   */
  private static final double TONE_SECONDS = 10;

  private static final Motion FLAT = new ConstantVelocity(0);
  private static final Motion TALL = new Lifted(FLAT, 0);

  private final Setting association;
  private final Parts parts;
  private final boolean bearingSpace;
  private final List<String> state;
  private final Stations stations;

  TrackSpaceReader(Setting association, Parts parts, @Nullable Frame frame, boolean bearingSpace) {
    this.association = association;
    this.parts = parts;
    this.bearingSpace = bearingSpace;
    List<String> own = parts.dynamics().state();
    boolean kinematic =
        Collections.indexOfSubList(own, (own.contains(Row.Z) ? TALL : FLAT).state()) == 0;
    List<String> usual =
        Stream.concat(
                (hasHeight(own) && !bearingSpace ? TALL : FLAT).state().stream(),
                own.stream().filter(Axes.TONE::equals))
            .toList();
    state = kinematic && !bearingSpace ? own : usual;
    if (bearingSpace || kinematic) {
      stations = parts.stations();
      return;
    }
    stations = Stations.read(parts.file().get("sensors"), () -> usual, frame, Types.load());
    for (Station station : parts.stations().all()) {
      association.require(
          (station.space() != null || Modifier.bare(station.instrument().sensor()).plane() != null)
              && station.fields().equals(requireNonNull(stations.find(station.name())).fields()),
          "needs the state to begin with x, y, vx and vy, or x, y, z, vx, vy and vz, for the sensor"
              + " "
              + station.name());
    }
  }

  private boolean hasHeight(List<String> names) {
    return names.contains(Row.Z) && parts.stations().all().stream().anyMatch(Station::isSpatial);
  }

  /** One sigma of a new track's speed. */
  double speed() {
    return association.get("speed").positive(bearingSpace ? 0.5 : spread("vx", 10));
  }

  private double spread(String component, double otherwise) {
    int index = parts.dynamics().state().indexOf(component);
    return index >= 0 && parts.prior() instanceof FirstMeasurement first
        ? first.spread()[index]
        : otherwise;
  }

  /** A station's instrument on that state. */
  Instrument instrument(Station station) {
    Instrument own = requireNonNull(stations.find(station.name())).instrument();
    if (!bearingSpace) {
      return own;
    }

    int bias =
        own.bias() == Instrument.UNBIASED ? own.bias() : own.bias() - own.visible() + state.size();
    return new Instrument(
        own.name(), BearingSpace.of(own.sensor()), state.size(), bias, own.tails(), own.gate());
  }

  /** A state for calls also holds when the one in hand was made. */
  TrackSpace space(boolean forCalls) {
    List<Extended.Drift> further = new ArrayList<>(stations.biases());
    if (forCalls) {
      further.add(Extended.Drift.walk(TrackSpace.EMISSION, 0));
    }
    return new TrackSpace(
        motion().with(further),
        birth().append(Extended.steady(further)),
        bearingSpace ? 1 : hasHeight(state) ? 3 : 2);
  }

  private Switching motion() {
    Switching own = parts.space().map(StateSpace::motion).orElse(null);
    Setting given = association.get("noise");
    boolean follows =
        own != null
            && !bearingSpace
            && !given.isPresent()
            && own.state().equals(state)
            && own.modes().stream().allMatch(TrackSpaceReader::takesAnyStep);
    double noise = given.atLeastZero(bearingSpace ? 1e-4 : density("vx", 1));
    if (follows && requireNonNull(own).modes().size() > 1) {
      return own;
    }
    return new Switching(
        List.of(
            follows ? requireNonNull(own).modes().get(0) : straight(noise, 1),
            straight(noise, LIVELY)),
        DWELL);
  }

  /** A linear motion takes one whole step, however little time has passed. */
  static boolean takesAnyStep(Motion mode) {
    double[] ones = new double[mode.state().size()];
    Arrays.fill(ones, 1);
    return mode.noise(0).elementMaxAbs() == 0 && Arrays.equals(mode.advance(ones, 0), ones);
  }

  /** The variance that the model's calmest mode adds to a component in a second. */
  private double density(String component, double otherwise) {
    int index = parts.dynamics().state().indexOf(component);
    return parts.space().stream()
        .filter(space -> index >= 0)
        .flatMap(space -> space.motion().modes().stream())
        .mapToDouble(mode -> mode.noise(1).get(index, index))
        .min()
        .orElse(otherwise);
  }

  /**
   * Constant velocity under a multiple of some noise, with every further component as a random
   * walk.
   */
  private Motion straight(double noise, double factor) {
    Motion plane = new ConstantVelocity(factor * noise);
    Motion base = state.get(2).equals(Row.Z) ? new Lifted(plane, factor * noise) : plane;
    double doppler = bearingSpace ? factor * toneVariance() / TONE_SECONDS : 0;
    return Extended.of(
        base,
        state.stream()
            .skip(base.state().size())
            .map(name -> Extended.Drift.walk(name, density(name, 0) + doppler))
            .toList());
  }

  private double toneVariance() {
    return stations.all().stream()
        .mapToDouble(
            station -> {
              int tone = station.fields().indexOf(Row.FREQUENCY);
              return tone < 0 ? 0 : station.instrument().sensor().covariance(tone, tone);
            })
        .max()
        .orElse(0);
  }

  private Gaussian birth() {
    Gaussian given = parts.prior() instanceof Prior.Mixture mixture ? mixture.moments() : null;
    double[] mean = new double[state.size()];
    double[] sigma = new double[state.size()];
    for (int i = 0; i < sigma.length; i++) {
      String name = state.get(i);
      int index = parts.dynamics().state().indexOf(name);
      switch (name) {
        // The births set the position, but for an elevation in bearing space.
        case Row.X, Row.Y, Row.Z -> sigma[i] = 90;
        case "vx", "vy" -> sigma[i] = speed();
        case "vz" -> sigma[i] = association.get("speed").positive(spread(name, speed()));
        case Axes.TONE -> sigma[i] = UNKNOWN_TONE;
        default -> {
          mean[i] = given == null ? 0 : given.mean().get(index);
          sigma[i] =
              spread(name, given == null ? 0 : Math.sqrt(given.covariance().get(index, index)));
        }
      }
    }
    return new Gaussian(Matrices.column(mean), Gaussian.aboutZero(sigma).covariance());
  }
}
