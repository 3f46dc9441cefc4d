package io.risktrack.formats.model;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.Filter;
import io.risktrack.filter.Risk;
import io.risktrack.filter.chain.ChainSmoother;
import io.risktrack.filter.smooth.GaussianSmoother;
import io.risktrack.filter.smooth.Smoother;
import io.risktrack.formats.InputException;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.zone.Zones;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.Lifted;
import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Locus;
import io.risktrack.track.TrackPolicy;
import io.risktrack.track.Tracker;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A model file, read and checked.
 *
 * @param filterType the name of the filter, as the file gives it or as it follows from the motion
 * @param frame null if the model has no origin, or one for each track
 * @param perTrack whether each track has a frame of its own, which moves with it
 * @param association null if it takes no raw detections
 * @param observer the sensor from which estimates are also seen, if any
 * @param attributes the key in a record of each that it lists, in its own order
 * @param zones null if it has none
 */
public record Model(
    ModelText source,
    String name,
    Parts parts,
    String filterType,
    Supplier<Filter> filters,
    TrackPolicy policy,
    @Nullable Frame frame,
    boolean perTrack,
    @Nullable AssociationOptions association,
    @Nullable String observer,
    Map<String, String> attributes,
    @Nullable Zones zones) {
  private static final double SAFE_THETA = 0.6;

  public Dynamics dynamics() {
    return parts.dynamics();
  }

  public Stations stations() {
    return parts.stations();
  }

  /** The names of the target's own components. */
  public List<String> state() {
    return parts.dynamics().state();
  }

  /** Whether its motion has three dimensions. */
  public boolean isTall() {
    return Lifted.isIn(dynamics());
  }

  /** The seconds of `smoothing.lag`, or NaN if it has none. */
  public double lag() {
    return parts.file().get("smoothing").get("lag").number(Double.NaN);
  }

  /** Throws {@link InputException} if its filter has none. */
  public Smoother smoother() {
    if (dynamics() instanceof MarkovChain chain
        && parts.prior() instanceof Prior.Probabilities prior) {
      return new ChainSmoother(chain, prior);
    }
    parts
        .file()
        .get("filter")
        .require(
            Set.of("kalman", "central-difference", "imm", "range-bank").contains(filterType),
            "of type "
                + filterType
                + " has no smoother. These have one: kalman, central-difference, imm, range-bank"
                + " and hmm");
    return new GaussianSmoother(parts.space().orElseThrow());
  }

  public Tracker newTracker() {
    return new Tracker(name, state().size(), filters.get(), policy, AlertSettings.change(parts));
  }

  /** The same model under another risk and constraint. Its text stays as it was. */
  public Model with(Risk risk, @Nullable Constraint constraint) {
    Parts other =
        new Parts(
            parts.file(), parts.dynamics(), parts.stations(), parts.prior(), risk, constraint);
    Supplier<Filter> changed =
        Types.load().readFilter(parts.file().get("filter"), filterType, other);
    return copy(other, changed);
  }

  /** The same model with another filter. */
  public Model withFilters(Supplier<Filter> other) {
    return copy(parts, other);
  }

  private Model copy(Parts otherParts, Supplier<Filter> otherFilters) {
    return new Model(
        source,
        name,
        otherParts,
        filterType,
        otherFilters,
        policy,
        frame,
        perTrack,
        association,
        observer,
        attributes,
        zones);
  }

  /**
   * The same model in one frame. A track's own frame is a plane like any other, so any serves a
   * simulation.
   */
  public Model inOneFrame() {
    return perTrack ? withFrame(new Frame(0, 0, Double.POSITIVE_INFINITY)) : this;
  }

  /** The same model about another origin. */
  public Model withFrame(Frame other) {
    return new Model(
        source,
        name,
        parts,
        filterType,
        filters,
        policy,
        other,
        false,
        association == null
            ? null
            : AssociationReader.read(parts.file().get("association"), parts, other),
        observer,
        attributes,
        new ZoneReader(source, parts, other, false).read());
  }

  /**
   * The same model and filter, with other flaws in its sensors and another policy for its tracks.
   */
  public Model with(UnaryOperator<Instrument> change, TrackPolicy other) {
    Parts changed =
        new Parts(
            parts.file(),
            parts.dynamics(),
            stations().with(change),
            parts.prior(),
            parts.risk(),
            parts.constraint());
    return new Model(
        source,
        name,
        changed,
        filterType,
        filters,
        other,
        frame,
        perTrack,
        association,
        observer,
        attributes,
        zones);
  }

  /**
   * A warning if theta is more than one sensor's bearings or ranges can bear. The range then comes
   * from measurements that lie minutes apart, and theta forgets a share of each.
   */
  public Optional<String> thetaWarning() {
    Risk risk = parts.risk();
    boolean unplaced =
        stations().all().stream().allMatch(each -> each.locus() == Locus.LINE || each.isRanging());
    boolean tangent =
        risk.weight() != null
            || (!stations().areSeveral()
                && Set.of("kalman", "central-difference").contains(filterType))
            || parts
                .file()
                .get("filter")
                .get("estimate")
                .choice(List.of("filtered", "predicted"))
                .equals("predicted");
    return unplaced && risk.theta() > (tangent ? 0 : SAFE_THETA)
        ? Optional.of(
            ("risk.theta is %s. If a target has the bearings or ranges of only one sensor, that can"
                    + " make its range drift far off. Keep theta at %s or less, with weight: sensor"
                    + " and the filter range-bank, imm or particle")
                .formatted(risk.theta(), SAFE_THETA))
        : Optional.empty();
  }

  /** A warning if a zone is in degrees, and the model has no place on the globe. */
  public Optional<String> zoneWarning() {
    Zones zones = zones();
    if (frame != null && zones != null) {
      return zones
          .beyond(frame)
          .map(
              name ->
                  "The zone %s lies beyond the frame's reach, and raises no alert. In GeoJSON the longitude comes first"
                      .formatted(Malformed.quote(name)));
    }
    return ZoneReader.entries(parts.file()).stream()
        .filter(
            zone -> frame == null && !perTrack && Stations.isGeodetic(zone.get("circle").get("at")))
        .findFirst()
        .map(
            zone ->
                "The zone %s has a latitude, and raises no alert, since the model has no origin. Give it one"
                    .formatted(Malformed.quote(zone.get("name").text())));
  }

  /** The microseconds without a step after which a target is silent, or 0 for no such alerts. */
  public long silence() {
    return Math.round(1e6 * Math.min(parts.file().get("alerts").get("silence").positive(0), 1e10));
  }

  /**
   * The seconds of silence after which a target's state is freed, unless the user has said: an
   * hour, or twice its timeout or silence if that is longer.
   */
  public double retention() {
    double memory = association == null ? 0 : association.memory();
    return Math.max(Math.max(3600, memory), 2 * Math.max(policy.timeout(), silence() / 1e6));
  }

  /** Whether estimates or zones need to know how a sensor moves. */
  public boolean follows(String sensor) {
    return isObserver(sensor) || (zones != null && zones.follow(sensor));
  }

  /** Whether a record's sensor is the observer. An observer of "*" is any that has no entry. */
  public boolean isObserver(String sensor) {
    return observer != null
        && (observer.equals(sensor)
            || (observer.equals(Stations.ANY)
                && Objects.equals(stations().find(sensor), stations().find(observer))));
  }

  /** Null unless its targets are heard only when they call. */
  public AssociationOptions.@Nullable Calls calls() {
    return association == null ? null : association.calls();
  }

  /** Whether its labelled measurements go through association too. */
  public boolean fuses() {
    return association != null && association.fuse();
  }

  /** Whether it learns any sensor's offset. */
  public boolean calibrates() {
    return association != null && association.calibrates();
  }

  /** Whether a sensor that is jammed, jumps, lags or runs ahead raises an alert. */
  public boolean hasSensorAlerts() {
    return parts.file().get("alerts").get("sensors").flag(true);
  }
}
