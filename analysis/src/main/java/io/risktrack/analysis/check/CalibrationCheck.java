package io.risktrack.analysis.check;

import static java.util.Objects.requireNonNull;

import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.association.model.OffsetPrior;
import io.risktrack.engine.replay.ExternalSorter;
import io.risktrack.engine.replay.LocalAssociation;
import io.risktrack.engine.replay.LogRouter;
import io.risktrack.engine.replay.Progress;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.formats.log.Log;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.routing.Router;
import io.risktrack.formats.text.Display;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Says which offsets the geometry reveals, by learning them from a sample or from simulated
 * traffic.
 */
final class CalibrationCheck implements Router.Routes, StageOutput {
  /** The simulated traffic, which keeps within some metres of the origin. */
  private static final int TARGETS = 8;

  private static final int SCANS = 120;
  private static final double RADIUS = 6000;

  /** The most detections of a sample that are used, and the most sensors that are named. */
  private static final int DETECTIONS = 100_000;

  private static final int NAMED = 6;

  private final List<Envelope> detections = new ArrayList<>();
  private final Map<String, SensorEstimate> latest = new TreeMap<>();

  private CalibrationCheck() {}

  static void run(
      Model given, @Nullable Log sample, double interval, Findings findings, Progress progress) {
    CalibrationCheck check = new CalibrationCheck();
    Model model;
    if (sample != null) {
      LogRouter router = new LogRouter(sample, List.of(given), progress);
      sample.read((row, source) -> router.route(row, source, check));
      model = router.models().get(0);
    } else if (given.stations().all().stream()
        .allMatch(station -> station.at() != null || station.isPosition())) {
      model = given;
      Router router = new Router(List.of(model), Router.FUTURE);
      SourceRecord source = new SourceRecord("", SourceRecord.LINE, 0, new byte[0]);
      new Simulator(model, Scenario.confined(TARGETS, SCANS, Math.max(interval, 2), RADIUS, 0, 1))
          .run(truth -> {}, row -> router.route(row, source, row.time() / 1000, check));
    } else {
      findings.add(
          "Offsets",
          "depend on the sensors' places, which the model does not give. Give a sample log with"
              + " --log");
      return;
    }
    LocalAssociation areas = new LocalAssociation(name -> model, check);
    check.detections.stream().sorted(ExternalSorter.ORDER).forEach(areas);
    areas.finish();
    check.show(model, findings);
  }

  /** An offset is revealed if its sigma has at least halved. */
  private void show(Model model, Findings findings) {
    Map<String, DoubleSummaryStatistics> revealed = new TreeMap<>();
    Map<String, List<String>> hidden = new TreeMap<>();
    latest.forEach(
        (sensor, estimate) -> {
          Station station = requireNonNull(model.stations().find(sensor));
          List<OffsetPrior> priors = station.offsets();
          for (int i = 0; i < priors.size(); i++) {
            OffsetPrior prior = priors.get(i);
            double scale = station.calibration().scaleOf(i);
            Double sigma = prior.sigma() > 0 ? estimate.sigma().get(prior.name()) : null;
            if (sigma != null && 2 * sigma < scale * prior.sigma()) {
              revealed
                  .computeIfAbsent(prior.name(), name -> new DoubleSummaryStatistics())
                  .accept(sigma);
            } else if (sigma != null) {
              hidden.computeIfAbsent(prior.name(), name -> new ArrayList<>()).add(sensor);
            }
          }
        });
    revealed.forEach(
        (name, sigmas) ->
            findings.add(
                "Offsets of " + name,
                Display.format(
                    "revealed for %,d sensors, to a sigma of %s or less",
                    sigmas.getCount(), Display.round(sigmas.getMax(), 2))));
    hidden.forEach(
        (name, sensors) ->
            findings.add(
                "Offsets of " + name,
                "NOT revealed for "
                    + sensors.stream().limit(NAMED).toList()
                    + (sensors.size() > NAMED
                        ? Display.format(" and %,d more", sensors.size() - NAMED)
                        : "")
                    + ". That takes more sensors on one target than are needed to fix it"));
    if (latest.isEmpty()) {
      findings.add("Offsets", "NOT revealed, since no sensor with calibrate gave a raw detection");
    }
  }

  @Override
  public void deliver(Model model, String key, boolean detection, Reading reading) {
    if (detection && detections.size() < DETECTIONS) {
      detections.add(new Envelope.Delivery(model.name(), key, true, reading.withoutText()));
    }
  }

  @Override
  public void sensor(SensorEstimate estimate) {
    latest.put(estimate.sensor(), estimate);
  }

  @Override
  public void reject(Reject reject) {}
}
