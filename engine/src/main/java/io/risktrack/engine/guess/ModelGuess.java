package io.risktrack.engine.guess;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.risktrack.engine.replay.LogRouter;
import io.risktrack.formats.InputException;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.log.Log;
import io.risktrack.formats.log.LogAccount;
import io.risktrack.formats.log.LogLayout;
import io.risktrack.formats.log.LogSink;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Stations;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a model for a log that came without one, from what the log shows of its sensors. */
public final class ModelGuess {
  private static final int MOST_SENSORS = 64;

  /** Stands for the sensor of bearings that names none, which cannot be one of positions too. */
  private static final String UNNAMED_POLAR = "";

  /** Noise and speed are judged from this many rows: the earliest, wherever they are in the log. */
  private static final int SAMPLE = 100_000;

  /** No target is faster, in m/s, and no sensor's bearings are worse, in degrees. */
  private static final double ABSURD_SPEED = 10_000;

  private static final double ABSURD_BEARING_SIGMA = 30;

  /** In metres. */
  private static final double MOORING = 100;

  private final Map<String, SensorGuess> kinds = new TreeMap<>();
  private final DistanceGuess distances = new DistanceGuess();
  private final PriorityQueue<Sample> samples =
      new PriorityQueue<>(
          Comparator.comparingLong(Sample::time).thenComparing(Sample::target).reversed());
  private final Extent extent;

  /**
   * The antenna periods that the log itself gives, in microseconds. A lost north marker doubles
   * one.
   */
  private final Map<String, Long> periods = new HashMap<>();

  private final Set<String> attributes = new HashSet<>();
  private final Set<String> placed = new HashSet<>();
  private final SortedSet<String> unplaced = new TreeSet<>();
  private final boolean fuse;
  private boolean unlabelled;

  private ModelGuess(@Nullable Frame frame, boolean fuse) {
    this.fuse = fuse;
    unlabelled = fuse;
    extent = new Extent(frame);
  }

  /** Throws {@link InputException} if fusion is asked for, and a given model does without it. */
  public static void requireFusion(boolean fuse, List<Model> models) {
    for (Model model : models) {
      if (fuse && !model.fuses()) {
        throw new InputException(
            model.source().file()
                + ": --fuse is only for a guessed model of positions or bearings. In a model,"
                + " write: association: {fuse: true}");
      }
    }
  }

  /**
   * The text of a model file, which may fuse labelled records with raw detections. Throws {@link
   * InputException} if the log has no usable values.
   */
  public static String of(Log logs, boolean fuse) {
    ModelGuess guess = new ModelGuess(LogRouter.centre(logs).orElse(null), fuse);
    List<Reject> rejects = new ArrayList<>();
    LogAccount account = new LogAccount();
    logs.read(
        new LogSink() {
          @Override
          public void row(Row row, SourceRecord source) {
            guess.add(row);
          }

          @Override
          public void layout(LogLayout layout) {
            account.add(layout);
          }

          @Override
          public void skip(String kind) {
            account.skip(kind);
          }

          @Override
          public void scanPeriod(String sensor, double seconds) {
            guess.periods.merge(sensor, Math.round(seconds * Times.SECOND), Math::min);
          }

          @Override
          public void reject(Reject reject) {
            rejects.addAll(rejects.isEmpty() ? List.of(reject) : List.of());
          }
        });
    Optional<String> ranging =
        guess.kinds.isEmpty() ? guess.distances.text(guess.extent.origin(false)) : Optional.empty();
    if (ranging.isPresent()) {
      return ranging.get() + guess.attributes();
    }
    if (guess.kinds.isEmpty() && guess.distances.mayBeArrivals()) {
      throw new InputException(
          "The log has no position, bearing or range. If it holds arrival times or their"
              + " differences, no model can be guessed, since the speed of the wave is unknown."
              + " Give a --model such as examples/acoustic-tags.yaml");
    }
    if (guess.kinds.isEmpty()) {
      String cause =
          !rejects.isEmpty()
              ? "No record could be used. The first is at "
                  + rejects.get(0).source().where()
                  + ": "
                  + rejects.get(0).message()
              : account.layouts().stream().allMatch(layout -> layout.columns().isEmpty())
                      && !account.skipped().isEmpty()
                  ? "The log has no record that is a measurement"
                  : "The log has no x and y, latitude and longitude, or bearing. Name its columns"
                      + " with --column, or give a --model";
      throw new InputException(
          Stream.concat(Stream.of(cause), account.lines().stream())
              .collect(Collectors.joining("\n")));
    }
    guess.requirePlaces();
    return guess.text() + guess.attributes();
  }

  /**
   * The origin of a log in degrees is only its middle, so no sensor can be taken to stand there.
   */
  private void requirePlaces() {
    unplaced.removeAll(placed);
    if (fuse && !unplaced.isEmpty() && !extent.origin(true).isEmpty()) {
      throw new InputException(
          ("--fuse needs to know where the sensor %1$s stands, since the log's other places are on"
               + " the globe. Give its log the columns sensor_lat and sensor_lon. Or replay without"
               + " --fuse, and in the guessed model.yaml give %1$s an at, as in at: {lat: 50.8,"
               + " lon: -1.1}, and write association: {fuse: true}")
              .formatted(quoted(unplaced.first())));
    }
  }

  private String attributes() {
    List<String> listed = Attributes.USUAL.stream().filter(attributes::contains).toList();
    return listed.isEmpty() ? "" : "attributes: " + listed + "\n";
  }

  private void add(Row row) {
    for (String key : Attributes.USUAL) {
      String text = row.texts().get(key);
      if (text != null && !text.equals(row.target())) {
        attributes.add(key);
      }
    }
    Place place = place(row, Row.X, Row.Y, Row.LAT, Row.LON);
    PlanarSensor.Kind kind =
        place != null
            ? PlanarSensor.Kind.POSITION
            : row.has(Row.RANGE) || row.has(Row.SLANT_RANGE)
                ? PlanarSensor.Kind.RANGE_BEARING
                : PlanarSensor.Kind.BEARING;
    if (place == null && !row.has(Row.BEARING)) {
      distances.add(row);
      place(row, Row.SENSOR_X, Row.SENSOR_Y, Row.SENSOR_LAT, Row.SENSOR_LON);
      return;
    }
    String named =
        Objects.requireNonNullElse(row.sensor(), place != null ? Stations.ANY : UNNAMED_POLAR);
    String sensor = kinds.containsKey(named) || kinds.size() < MOST_SENSORS ? named : Stations.ANY;

    unlabelled |= row.target() == null;
    Place stated = place(row, Row.SENSOR_X, Row.SENSOR_Y, Row.SENSOR_LAT, Row.SENSOR_LON);
    Place from = Objects.requireNonNullElse(stated, Place.ORIGIN);
    (place == null && stated == null ? unplaced : placed).add(sensor);
    double[] values =
        place != null
            ? new double[] {
              place.x(),
              place.y(),
              row.get(row.has(Row.Z) ? Row.Z : Row.ALTITUDE),
              row.get(Row.SPEED),
              row.get(Row.COURSE)
            }
            : new double[] {
              row.get(Row.BEARING),
              row.get(row.has(Row.RANGE) ? Row.RANGE : Row.SLANT_RANGE),
              row.get(Row.ELEVATION),
              Double.NaN,
              Double.NaN
            };
    kinds.computeIfAbsent(sensor, name -> new SensorGuess()).add(kind, values);
    samples.add(
        new Sample(Objects.requireNonNullElse(row.target(), ""), sensor, row.time(), from, values));
    if (samples.size() > SAMPLE) {
      samples.remove();
    }
  }

  private @Nullable Place place(Row row, String x, String y, String lat, String lon) {
    Place onGlobe = extent.add(row.target(), row.get(lat), row.get(lon));
    return onGlobe == null && row.has(x) && row.has(y)
        ? new Place(row.get(x), row.get(y))
        : onGlobe;
  }

  private PlanarSensor.Kind kindOf(String sensor) {
    return requireNonNull(kinds.get(sensor)).kind();
  }

  private String text() {
    List<Sample> ordered =
        samples.stream()
            .sorted(
                Comparator.comparingLong(Sample::time)
                    .thenComparing(Sample::values, Arrays::compare))
            .toList();
    UnplacedSensors.requireOnePlace(
        ordered.stream()
            .filter(sample -> kindOf(sample.sensor()) == PlanarSensor.Kind.BEARING)
            .toList());
    List<List<Sample>> runs =
        ordered.stream()
            .collect(Collectors.groupingBy(sample -> List.of(sample.target(), sample.sensor())))
            .values()
            .stream()
            .toList();
    List<List<Sample>> usable = new ArrayList<>();
    SortedSet<Long> revolutions = new TreeSet<>();
    boolean raw = false;
    for (List<Sample> run : runs) {
      if (!run.get(0).target().isEmpty()) {
        usable.add(run);
        continue;
      }
      // What a sensor leaves unlabelled may be too sparse to link by itself.
      String sensor = run.get(0).sensor();
      run = fuse ? ordered.stream().filter(each -> each.sensor().equals(sensor)).toList() : run;
      PlotLinker linker = new PlotLinker(run, kindOf(sensor));
      List<List<Sample>> pieces = linker.pieces();
      // A period that links no plots is a coincidence.
      long revolution =
          periods.getOrDefault(run.get(0).sensor(), pieces.isEmpty() ? 0 : linker.revolution());
      boolean several =
          revolution > 0
              || run.stream().mapToLong(Sample::time).distinct().count() < 0.9 * run.size()
              || alternates(run);
      boolean mixed = run.stream().anyMatch(each -> !each.target().isEmpty());
      usable.addAll(several || mixed ? pieces : List.of(run));
      revolutions.add(revolution);
      raw |= several;
    }
    requireOwnNames(usable, ordered.size());
    Scales scales =
        Scales.of(
            ordered,
            usable,
            this::kindOf,
            extent.origin(true).isEmpty(),
            raw ? PlotLinker.LEAST - 1 : 10);
    double speed = plausible(scales.speed(), ABSURD_SPEED, "a speed of %s m/s");
    boolean tall = kinds.values().stream().anyMatch(sensor -> sensor.seesHeight(unlabelled));
    String lone = ordered.get(0).sensor();
    boolean moves =
        kinds.size() == 1 && kindOf(lone) != PlanarSensor.Kind.POSITION && isMoving(ordered);
    // One observer's bearings give a range only if the target is taken to hold its course.
    String motion =
        moves && kindOf(lone) == PlanarSensor.Kind.BEARING
            ? motion(2e-5 * scales.lively(), 0.02 * scales.lively(), "[3600, 120]", tall)
            : motion(scales.calm(), scales.lively(), scales.dwell(), tall);
    // Places that targets report are the best reference that a radar or a compass can have.
    boolean aligned =
        fuse
            && ordered.stream()
                .anyMatch(
                    each ->
                        !each.target().isEmpty()
                            && kindOf(each.sensor()) == PlanarSensor.Kind.POSITION);
    // Radars that stand apart can align each other's bearings, but hardly their ranges too.
    SensorGuess.Offsets offsets =
        aligned
            ? SensorGuess.Offsets.ALL
            : unlabelled && areFixedRadars(ordered)
                ? SensorGuess.Offsets.BEARING
                : SensorGuess.Offsets.NONE;
    StringBuilder text = new StringBuilder(motion).append("sensors:\n");
    kinds.forEach(
        (name, sensor) -> {
          List<List<Sample>> own =
              usable.stream().filter(run -> run.get(0).sensor().equals(name)).toList();
          text.append(
              "  "
                  + quoted(name)
                  + ": "
                  + sensor.text(
                      name,
                      own,
                      scales,
                      () -> bearingSigma(own, aligned, scales),
                      unlabelled,
                      tall,
                      offsets)
                  + "\n");
        });
    // A track is better started a moment later from a range, if its target is ever given one.
    boolean bearings =
        samples.stream()
            .collect(
                Collectors.toMap(
                    Sample::target, s -> Double.isNaN(s.values()[1]), Boolean::logicalAnd))
            .containsValue(true);
    text.append(
        "prior: {type: first-measurement, speed: "
            // The gate must let the fastest target have its second fix.
            + Display.round(unlabelled ? speed : Math.max(speed, scales.top() / 4), 2)
            + (bearings ? ", range: " + scales.ranges() : "")
            + "}\n");
    text.append("filter: {type: imm}\n").append(moves ? "observer: " + quoted(lone) + "\n" : "");
    // One wild fix is a reject, and a second shows that the target has really moved.
    boolean gated =
        !unlabelled
            && kinds.keySet().stream().anyMatch(name -> kindOf(name) != PlanarSensor.Kind.BEARING);
    List<String> track =
        Stream.concat(
                scales.timeout().stream(), gated ? Stream.of("restart_after: 2") : Stream.empty())
            .toList();
    text.append(track.isEmpty() ? "" : "track: {" + String.join(", ", track) + "}\n");
    text.append(extent.origin(unlabelled));
    return text
        + (unlabelled
            ? "association: {history: 20"
                + scan(revolutions)
                + (raw ? "" : ", suppress: false")
                + (fuse ? ", fuse: true" + numbering(ordered) : "")
                + "}\n"
            : "");
  }

  /**
   * A marine radar numbers its targets. Beside a sensor with real labels, such numbers would keep
   * the two apart.
   */
  private String numbering(List<Sample> samples) {
    Map<String, Boolean> numbers = new TreeMap<>();
    samples.stream()
        .filter(sample -> !sample.target().isEmpty())
        .forEach(
            sample ->
                numbers.merge(
                    sample.sensor(), sample.target().matches("\\d{1,4}"), Boolean::logicalAnd));
    String entries =
        numbers.keySet().stream()
            .filter(numbers::get)
            .map(sensor -> quoted(sensor) + ": {labels: false}")
            .collect(Collectors.joining(", "));
    return entries.isEmpty() || !numbers.containsValue(false) ? "" : ", sensors: {" + entries + "}";
  }

  /**
   * Whether a sensor leaves its mooring. Fixed ones that share a name keep coming back to the same
   * places instead.
   */
  private static boolean isMoving(List<Sample> ordered) {
    List<Place> places = ordered.stream().map(Sample::from).toList();
    long moves =
        IntStream.range(1, places.size())
            .filter(i -> !places.get(i).equals(places.get(i - 1)))
            .count();
    return 2 * places.stream().distinct().count() > moves
        && places.stream().anyMatch(place -> place.distance(places.get(0)) > MOORING);
  }

  /** Association learns each sensor's own period, but loses some scans meanwhile. */
  private static String scan(SortedSet<Long> revolutions) {
    return revolutions.size() == 1 && revolutions.first() > 0
        ? ", scan: " + Display.round((double) revolutions.first() / Times.SECOND, 3)
        : "";
  }

  /** The start of a model, up to its sensors. */
  static String motion(double calm, double lively, String dwell, boolean tall) {
    return "# Guessed from the log. Edit it, or fit its noises with: risktrack tune\n"
        + "motion:\n"
        + "  type: switching\n"
        + (tall ? "  dimensions: 3\n" : "")
        + "  modes:\n    - {type: constant-velocity, noise: "
        + Display.round(calm, 2)
        + "}\n    - {type: constant-velocity, noise: "
        + Display.round(lively, 2)
        + "}\n  dwell: "
        + dwell
        + "\n";
  }

  private double bearingSigma(List<List<Sample>> runs, boolean aligned, Scales scales) {
    // Unlike sensors disagree by more than each one's own jitter shows, unless they are aligned.
    double finest =
        !aligned && kinds.keySet().stream().map(this::kindOf).distinct().count() > 1
            ? 2
            : unlabelled ? 0.02 : 0.1;
    return plausible(
        Math.max(finest, scales.share() * RunStatistics.sigma(runs, 0, 360, finest, 1)),
        ABSURD_BEARING_SIGMA,
        "bearings that are %s degrees out");
  }

  /** A sensor's name in the model, as text in YAML. */
  private String quoted(String sensor) {
    boolean both = kinds.containsKey(Stations.ANY) && kinds.containsKey(UNNAMED_POLAR);
    String name =
        switch (sensor) {
          case UNNAMED_POLAR -> both ? JsonText.spelling(kindOf(sensor)) : Stations.ANY;
          case Stations.ANY -> both && kinds.size() < MOST_SENSORS ? "position" : sensor;
          default -> sensor;
        };
    String json = new String(new JsonText().start().text(name).finish(), UTF_8);
    return json.substring(1, json.length() - 1);
  }

  private boolean areFixedRadars(List<Sample> ordered) {
    return kinds.size() > 1
        && kinds.keySet().stream().allMatch(name -> kindOf(name) == PlanarSensor.Kind.RANGE_BEARING)
        && ordered.stream().map(Sample::from).distinct().count() == kinds.size();
  }

  private boolean alternates(List<Sample> run) {
    PlanarSensor.Kind kind = kindOf(run.get(0).sensor());
    return kind != PlanarSensor.Kind.BEARING
        && RunStatistics.alternates(
            run.stream().map(sample -> sample.located(kind, 0)).toList(), MOORING);
  }

  /** A few such names among many leave the medians alone, and the gate keeps each to one target. */
  private void requireOwnNames(List<List<Sample>> runs, int rows) {
    List<List<Sample>> shared =
        runs.stream().filter(run -> !run.get(0).target().isEmpty() && alternates(run)).toList();
    if (4L * shared.stream().mapToInt(List::size).sum() > rows) {
      throw new InputException(
          "No model could be guessed: the rows of %s go to and fro between distant places, so several targets share that name. Give each a name of its own, or name a column that tells them apart with --column target=HEADING"
              .formatted(Malformed.quote(shared.get(0).get(0).target())));
    }
  }

  private double plausible(double value, double most, String what) {
    if (unlabelled && value > most) {
      throw new InputException(
          ("No model could be guessed: the log names no targets, and its detections suggest "
                  + what
                  + ". Give a --model with the sensors' sigma, prior.speed and, for a rotating"
                  + " radar, association.scan. If a column does name the targets, give --column"
                  + " target=HEADING")
              .formatted(Display.round(value, 2)));
    }
    return value;
  }
}
