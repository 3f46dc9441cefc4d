package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.Extended;
import io.risktrack.motion.MarkovChain;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.StateNoiseSensor;
import io.risktrack.sensor.modifier.Modifier;
import io.risktrack.sensor.modifier.TravelTime;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Space;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one of the `sensors`: its own type, and then the keys that every sensor has. */
final class StationReader {
  /**
   * Distances are often far out, through echoes and blocked paths, so they have these tails unless
   * the model says otherwise.
   */
  private static final double USUAL_TAILS = 4;

  private final Setting settings;
  private final Dynamics dynamics;
  private final Types types;

  StationReader(Setting settings, Dynamics dynamics, Types types) {
    this.settings = settings;
    this.dynamics = dynamics;
    this.types = types;
  }

  /** Adds the components of its bias to those of the sensors before it. */
  Station read(String name, @Nullable Frame frame, List<Extended.Drift> biases) {
    Sensor own = types.readSensor(settings, dynamics);
    Sensor sensor = noiseByState(delayed(own), settings.get("noise_by_state"), dynamics);
    int visible = dynamics.state().size();
    int bias = settings.get("bias").isPresent() ? visible + biases.size() : Instrument.UNBIASED;
    biases.addAll(drifts(name, sensor, settings.get("bias")));
    double none = Double.POSITIVE_INFINITY;
    boolean ranging = sensor.locus().isOfDistances();
    Instrument instrument =
        new Instrument(
            name,
            sensor,
            visible,
            bias,
            settings.get("tails").positive(ranging ? USUAL_TAILS : none),
            settings.get("gate").positive(none));
    Setting area = settings.get("area");
    List<String> fields =
        isArrival()
            ? List.of(Columns.TIME)
            : sensor.fields().stream().map(Columns::fieldOf).toList();
    return new Station(
        instrument,
        settings.get("range_optional").flag(false) ? withoutRange(instrument, own) : null,
        fields,
        place(settings.get("at"), frame),
        area.isPresent() ? area.text() : "",
        site(settings.get("at")),
        Calibration.read(this::common, fields));
  }

  private boolean isArrival() {
    return settings.get("type").text().equals("arrival");
  }

  /**
   * A key of every sensor. It is absent if a plugin's type has a key of that name for its own ends.
   */
  private Setting common(String key) {
    return isArrival() || !types.ownKeys(settings).contains(key)
        ? settings.get(key)
        : settings.get("");
  }

  /** An arrival is always of the target as it was. Its delay is the first-order one. */
  private Sensor delayed(Sensor sensor) {
    Setting key = common("travel_time");
    boolean moving = dynamics.state().containsAll(ConstantVelocity.STATE);
    key.require(
        !isArrival() || key.flag(true),
        "cannot be false for arrivals, which are times of travel. Remove it");
    key.require(moving || !key.flag(false), "needs x, y, vx and vy in the state");
    common("wave_speed")
        .require(
            isArrival() || key.isPresent() || !common("wave_speed").isPresent(),
            "has no effect on this sensor without travel_time: true");
    return key.flag(isArrival() && moving)
        ? new TravelTime(
            sensor,
            new Space(
                Axes.of(dynamics.state()),
                Earth.FLAT,
                settings.need("wave_speed", "1500").positive()),
            !isArrival())
        : sensor;
  }

  /** A sensor in space takes any record with just the values that it has. */
  private @Nullable Instrument withoutRange(Instrument instrument, Sensor own) {
    int[] plane = own.plane();
    if (plane == null) {
      return Space.of(own) == null ? null : instrument;
    }
    double[] sigma = {Math.sqrt(own.covariance(0, 0))};
    return instrument.with(
        delayed(new PlanarSensor(PlanarSensor.Kind.BEARING, sigma, plane[0], plane[1])));
  }

  private static Sensor noiseByState(Sensor sensor, Setting noises, Dynamics dynamics) {
    if (!noises.isPresent()) {
      return sensor;
    }
    if (!(dynamics instanceof MarkovChain chain)) {
      throw noises.error("is only for a markov-chain");
    }
    return new StateNoiseSensor(
        sensor,
        noises.items(chain.size(), "state").stream()
            .map(noise -> noise.covariance(sensor.fields().size(), true))
            .toList());
  }

  private static List<Extended.Drift> drifts(String name, Sensor sensor, Setting bias) {
    if (!bias.isPresent()) {
      return List.of();
    }
    double[] sigmas =
        SensorTypes.sigmas(
            bias.allow("sigma", "time").need("sigma", "{bearing: 2}"), sensor.fields(), true);
    bias.require(
        Stream.of(Row.SPEED, Row.COURSE)
            .noneMatch(
                field ->
                    Space.of(Modifier.bare(sensor)) != null
                        && sensor.fields().contains(field)
                        && sigmas[sensor.fields().indexOf(field)] > 0),
        "cannot be of speed or course");
    double time = bias.need("time", "20").positive();
    return IntStream.range(0, sigmas.length)
        .mapToObj(
            i -> new Extended.Drift(name + " " + sensor.fields().get(i) + " bias", sigmas[i], time))
        .toList();
  }

  private static Station.Site site(Setting at) {
    return at.isMap()
        ? new Station.Site(
            Stations.isGeodetic(at) ? Stations.latLon(at) : null,
            at.get("altitude").number(at.get("z").number(Double.NaN)))
        : at.isList() && at.items().size() == 3
            ? new Station.Site(null, at.items().get(2).number())
            : Station.Site.UNKNOWN;
  }

  private static Frame.@Nullable Projected place(Setting at, @Nullable Frame frame) {
    if (!at.isPresent()) {
      return null;
    }
    if (Stations.isGeodetic(at)) {
      Frame.LatLon place = Stations.latLon(at.allow("lat", "lon", "altitude"));
      Frame.Projected projected = frame == null ? null : frame.project(place.lat(), place.lon());
      at.require(
          frame == null
              || requireNonNull(projected).place().distance(Place.ORIGIN) <= frame.reach(),
          "is beyond the reach of the origin. Move the origin, or give it a larger reach");
      return projected;
    }
    double[] xy =
        at.isMap()
            ? new double[] {
              at.allow("x", "y", "z", "lat", "lon", "altitude").need("x", "0").number(),
              at.need("y", "0").number()
            }
            : at.numbers(at.isList() && at.items().size() == 3 ? 3 : 2, "of x and y");
    return new Frame.Projected(new Place(xy[0], xy[1]), 0);
  }
}
