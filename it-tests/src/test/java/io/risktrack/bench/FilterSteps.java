package io.risktrack.bench;

import io.risktrack.analysis.simulate.Sampler;
import io.risktrack.engine.replay.LocalAssociation;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.Step;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.support.Traffic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One step of each filter, for JMH. */
public class FilterSteps {
  private static final int STEPS = 1024;

  /** A filter on one track, which goes round and round a list of steps. */
  private static final class Loop {
    private final Filter filter;
    private final FilterState state = new FilterState();
    private final Estimate estimate;
    private final Step[] steps = new Step[STEPS];
    private int next;

    Loop(String yaml, BiFunction<Integer, Instrument, Measurement> measure) {
      Model model = new ModelText("m.yaml", yaml).parse();
      filter = model.filters().get();
      estimate = new Estimate(model.state().size());
      Arrays.setAll(
          steps, k -> Step.of(1, measure.apply(k, model.stations().instruments().get(0))));
      filter.start(state, steps[STEPS - 1], 1, estimate);
    }

    double step() {
      estimate.reset(1);
      filter.advance(state, steps[next++ % STEPS], estimate);
      return estimate.mean()[0];
    }
  }

  /** A boat that circles once in the list of steps. */
  private static Place boat(int step) {
    return Place.ORIGIN.toward(360.0 * step / STEPS, 500);
  }

  /** A thousand particles, and bearings from two stations in turn. */
  @State(Scope.Thread)
  public static class Particles {
    private final Sampler sampler = new Sampler(1);
    private final Loop loop =
        new Loop(
            """
            motion: {type: constant-velocity, noise: 0.05}
            sensors: {sonar: {type: bearing, sigma: 1}}
            prior: {type: gaussian, mean: [0, 500, 3, 0], covariance: [[900, 0, 0, 0], [0, 900, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]}
            filter: {type: particle, particles: 1000}
            risk: {theta: 0.1}
            """,
            (k, sonar) -> {
              Place at = k % 2 == 0 ? new Place(0, -3000) : new Place(3000, 0);
              return Measurement.of(
                  sonar,
                  at,
                  Angles.bearing(boat(k).x() - at.x(), boat(k).y() - at.y()) + sampler.normal());
            });
    private final PlainParticles peer = new PlainParticles();
    private int next;

    @Benchmark
    public double vectorised() {
      return loop.step();
    }

    @Benchmark
    @Fork(value = 1, jvmArgsPrepend = "-Drisktrack.scalar=true")
    public double scalarFallback() {
      return loop.step();
    }

    @Benchmark
    public double plain() {
      return peer.step(loop.steps[next++ % STEPS].measurements().get(0));
    }
  }

  /** A banded walk on a grid or a ring, with theta and a mixed constraint. */
  @State(Scope.Thread)
  public static class Chain {
    @Param({"100", "1000", "10000"})
    public int states;

    @Param({"grid", "ring"})
    public String shape = "";

    private Loop loop;

    @Setup
    public void setUp() {
      Sampler sampler = new Sampler(1);
      loop =
          new Loop(
              """
              state: [f]
              motion: {type: markov-chain, %s: {from: 0, to: %d, states: %2$d}, walk: {sigma: 1}}
              sensors: {s: {type: linear, fields: [z], matrix: 1, noise: 4}}
              risk: {theta: 0.3}
              constraint: {mode: mixed, credit: 1}
              """
                  .formatted(shape, states),
              (k, sensor) ->
                  Measurement.of(
                      sensor,
                      Place.ORIGIN,
                      states / 2.0 + boat(k).x() / 20 + 2 * sampler.normal()));
    }

    @Benchmark
    public double step() {
      return loop.step();
    }
  }

  /** One scan of an area, from the detections' arrival to their assignment. */
  @State(Scope.Thread)
  public static class Association {
    @Param({"100", "10000"})
    public int targets;

    private final Model model = new ModelText("m.yaml", Traffic.RAW_MODEL).parse();
    private final LocalAssociation association = new LocalAssociation(name -> model, reject -> {});
    private final List<Reading> scan = new ArrayList<>();

    private final SourceRecord source = new SourceRecord("", 0, 0, new byte[0]);
    private int second;

    @Setup(Level.Invocation)
    public void detect() {
      long time = ++second * Times.SECOND;
      scan.clear();
      for (double[] place : Traffic.scan(targets, second)) {
        scan.add(new Reading(time, "gps", 0, 0, place, Double.NaN, source, 0));
      }
    }

    @Benchmark
    public void scan() {
      scan.forEach(
          detection -> association.accept(new Envelope.Delivery("m", "", true, detection)));
      association.finish();
    }
  }
}
