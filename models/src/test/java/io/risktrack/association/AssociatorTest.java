package io.risktrack.association;

import static io.risktrack.association.AssociationOptions.Passive.CROSSING;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.Fixtures;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AssociatorTest {
  private static final Instrument FIX = Fixtures.planar(PlanarSensor.Kind.POSITION, 5, 5);

  private record Seen(long time, Measurement measurement) {}

  private Area<Seen> area = new Area<>();
  private final List<Seen> assigned = new ArrayList<>();
  private final List<String> events = new ArrayList<>();
  private final Random random = new Random(1);

  private static Associator<Seen> associator(double travel, AssociationOptions.Passive passive) {
    double noise = passive == AssociationOptions.Passive.BEARING_SPACE ? 1e-4 : 0.1;
    return new Associator<>(
        new AssociationOptions(
            0, 4, 10, 10, 30, travel, 0, 0, noise, 3, passive, 50_000, 500, Map.of()),
        seen ->
            new Detection<>(seen.time, seen.measurement.at().toString(), seen.measurement, seen));
  }

  private void scan(Associator<Seen> associator, int second, Stream<Measurement> measurements) {
    associator.step(
        area,
        second * 1_000_000L,
        measurements.map(m -> new Seen(second * 1_000_000L, m)).toList(),
        new Associator.Listener<>() {
          @Override
          public void confirmed(long track, long time) {
            events.add("confirmed " + track);
          }

          @Override
          public void assigned(long track, Seen seen) {
            assigned.add(seen);
          }

          @Override
          public void ended(long track, long time) {
            events.add("ended " + track);
          }
        });
  }

  private Measurement near(double x, double y) {
    return Measurement.of(
        FIX, Place.ORIGIN, x + 5 * random.nextGaussian(), y + 5 * random.nextGaussian());
  }

  @Test
  void aMooringIsSuppressedAndABoatIsConfirmedAndThenEnded() {
    Associator<Seen> associator = associator(20, AssociationOptions.Passive.NONE);
    IntStream.range(0, 100)
        .forEach(
            k ->
                scan(
                    associator,
                    k,
                    k < 60
                        ? Stream.of(near(0, 0), near(500 + 4.0 * k, 900))
                        : Stream.of(near(0, 0))));
    assertThat(events).containsExactly("confirmed 1", "ended 1");
  }

  @Test
  void withoutSuppressionAStillTargetIsConfirmed() {
    Associator<Seen> associator = associator(Double.NaN, AssociationOptions.Passive.NONE);
    IntStream.range(0, 30).forEach(k -> scan(associator, k, Stream.of(near(0, 0))));
    assertThat(events).containsExactly("confirmed 1");
  }

  @Test
  void oneObserverHoldsABearingAcrossNorth() {
    Associator<Seen> associator = associator(Double.NaN, AssociationOptions.Passive.BEARING_SPACE);
    Instrument sonar = Fixtures.planar(PlanarSensor.Kind.BEARING, 0.5);
    IntStream.range(0, 200)
        .forEach(
            k ->
                scan(
                    associator,
                    k,
                    Stream.of(
                            Angles.compass(340 + 0.2 * k + 0.5 * random.nextGaussian()),
                            random.nextDouble(360))
                        .map(bearing -> Measurement.of(sonar, Place.ORIGIN, bearing))));
    assertThat(events).containsExactly("confirmed 1");
  }

  @Test
  void threeStationsConfirmEachTargetOnceAndNoGhostThoughTheAreaIsStoredAfterEachScan()
      throws IOException {
    List<Place> stations = List.of(new Place(0, 4000), new Place(3500, -2000), new Place(-3500, 0));
    Instrument sonar = Fixtures.planar(PlanarSensor.Kind.BEARING, 0.3);
    List<Seen> log = new ArrayList<>();
    Associator<Seen> associator =
        new Associator<>(
            new AssociationOptions(
                0, 4, 24, 12, 30, Double.NaN, 0, 10, 0.01, 8, CROSSING, 100, 500, Map.of()),
            seen ->
                new Detection<>(
                    seen.time, seen.measurement.at().toString(), seen.measurement, seen));
    Area.Codec<Seen> codec =
        new Area.Codec<>() {
          @Override
          public void write(Seen seen, DataOutput out) throws IOException {
            out.writeInt(log.size());
            log.add(seen);
          }

          @Override
          public Seen read(DataInput in) throws IOException {
            return log.get(in.readInt());
          }
        };
    for (int k = 0; k < 60; k++) {
      List<Measurement> bearings = new ArrayList<>();
      for (int target = 0; target < 4; target++) {
        Place place = Place.ORIGIN.toward(100.0 * target, 600 + 5.0 * k);
        for (Place at : stations) {
          double bearing = Angles.bearing(place.x() - at.x(), place.y() - at.y());
          bearings.add(Measurement.of(sonar, at, bearing + 0.3 * random.nextGaussian()));
          bearings.add(Measurement.of(sonar, at, random.nextDouble(360)));
        }
      }
      scan(associator, k, bearings.stream());
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      area.write(new DataOutputStream(bytes), codec);
      area = Area.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())), codec);
    }
    assertThat(events).containsExactly("confirmed 1", "confirmed 2", "confirmed 3", "confirmed 4");
    assertThat(assigned).hasSizeGreaterThan(600).doesNotHaveDuplicates();
  }

  @Test
  void aWildDetectionDoesNotMakeClutterSeemRare() {
    Associator<Seen> associator = associator(Double.NaN, AssociationOptions.Passive.NONE);
    for (int k = 0; k < 100; k++) {
      Stream<Measurement> clutter =
          Stream.generate(() -> near(random.nextDouble(2000), random.nextDouble(2000))).limit(30);
      scan(associator, k, Stream.concat(clutter, Stream.of(near(4e9 * k, 4e9))));
    }
    assertThat(events).isEmpty();
  }

  @Test
  void aStationAtAnAbsurdPlaceCrossesNothing() {
    Instrument sonar = Fixtures.planar(PlanarSensor.Kind.BEARING, 0.3);
    for (double east : new double[] {1e-300, 1e11, 1e160}) {
      scan(
          associator(Double.NaN, CROSSING),
          1,
          Stream.of(
              Measurement.of(sonar, Place.ORIGIN, 45),
              Measurement.of(sonar, new Place(east, 0), 315)));
    }
    assertThat(events).isEmpty();
  }

  @Test
  void aFloodOfClutterStopsAtTheCapOnTracks() {
    Associator<Seen> associator = associator(0, AssociationOptions.Passive.NONE);
    IntStream.range(0, 5)
        .forEach(
            k ->
                scan(
                    associator,
                    k,
                    Stream.generate(() -> near(random.nextDouble(300), random.nextDouble(300)))
                        .limit(20_000)));
    assertThat(area.size()).isEqualTo(500);
  }
}
