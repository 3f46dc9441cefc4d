package io.risktrack.analysis.tune;

import io.risktrack.analysis.Recording;
import io.risktrack.engine.replay.GroundTruth;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** Fits a typed-out chain's values, transitions and noise to a log, and writes them in its file. */
final class ChainFit {
  private static final int MOST_STATES = 64;

  /** Residuals that follow each other more closely than this are not the white noise assumed. */
  private static final double COLOURED = 0.15;

  private final Model model;
  private final MarkovChain chain;
  private final Station station;
  private final SimpleMatrix matrix;
  private final List<BaumWelch.Sequence> sequences = new ArrayList<>();
  private final int size;
  private final boolean noiseByState;

  private double correlation;

  /** Null unless the chain is typed out, and has one linear sensor from which its values follow. */
  static @Nullable ChainFit of(Model model, Recording recording, @Nullable GroundTruth truth) {
    Station station = model.stations().all().iterator().next();
    boolean linear =
        model.parts().file().get("sensors").get(station.name()).get("type").text().equals("linear");
    int size = model.state().size();
    SimpleMatrix matrix = station.instrument().sensor().jacobian(new double[size], Place.ORIGIN);
    return model.dynamics() instanceof MarkovChain chain
            && chain.lattice() == null
            && chain.size() <= MOST_STATES
            && (truth == null || Set.copyOf(chain.labels()).size() == chain.size())
            && model.stations().all().size() == 1
            && linear
            && matrix.getNumRows() == size
            && matrix.determinant() != 0
        ? new ChainFit(model, chain, station, matrix, recording, truth)
        : null;
  }

  private ChainFit(
      Model model,
      MarkovChain chain,
      Station station,
      SimpleMatrix matrix,
      Recording recording,
      @Nullable GroundTruth truth) {
    this.model = model;
    this.chain = chain;
    this.station = station;
    this.matrix = matrix;
    this.size = chain.size();
    this.noiseByState = !station.instrument().sensor().noiseByState().isEmpty();
    recording
        .targets()
        .forEach(
            (target, moments) -> {
              int from = 0;
              for (int k = 1; k <= FitStatistics.split(moments); k++) {
                // A gap of several transitions begins a new sequence.
                if (k == FitStatistics.split(moments)
                    || chain.transitions((moments.get(k).time() - moments.get(k - 1).time()) / 1e6)
                        > 1) {
                  List<Recording.TimedReadings> run = moments.subList(from, k);
                  sequences.add(
                      new BaumWelch.Sequence(
                          run.stream()
                              .map(moment -> moment.readings().get(0).values())
                              .toArray(double[][]::new),
                          run.stream()
                              .mapToInt(
                                  moment ->
                                      truth == null ? -1 : truth.cellAt(target, moment.time()))
                              .toArray()));
                  from = k;
                }
              }
            });
  }

  /**
   * Tries the model's own numbers as a start, then levels spread over the data, and keeps the
   * better.
   */
  ModelText fit() {
    double[][] given =
        model.parts().file().get("motion").get("transition").matrix(size, size).toArray2();
    SimpleMatrix noise = station.instrument().sensor().noise();
    Gaussian[] own =
        Arrays.stream(chain.values())
            .map(value -> new Gaussian(matrix.mult(Matrices.column(value)), noise))
            .toArray(Gaussian[]::new);
    BaumWelch first = new BaumWelch(given, own, noiseByState);
    BaumWelch second = new BaumWelch(given, spread(own), noiseByState);
    BaumWelch best = second.converge(sequences) > first.converge(sequences) + 1 ? second : first;
    correlation = best.correlation();
    return draft(best.transition(), best.emissions());
  }

  /** Levels at evenly spaced ranks of the data, in the order of the model's own. */
  private Gaussian[] spread(Gaussian[] own) {
    List<double[]> samples =
        sequences.stream()
            .flatMap(sequence -> Arrays.stream(sequence.samples()))
            .sorted(Comparator.comparingDouble(y -> y[0]))
            .toList();
    SimpleMatrix none = Matrices.zeros(matrix.getNumRows());
    double[] even =
        DoubleStream.generate(() -> 1.0 / samples.size()).limit(samples.size()).toArray();
    SimpleMatrix noise =
        Gaussian.moments(
                even, samples.stream().map(y -> new Gaussian(Matrices.column(y), none)).toList())
            .covariance()
            .divide((double) size * size);
    List<Integer> order =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> own[i].mean().get(0)))
            .toList();
    Gaussian[] spread = new Gaussian[size];
    Arrays.setAll(
        spread,
        i ->
            new Gaussian(
                Matrices.column(
                    samples.get((int) ((order.indexOf(i) + 0.5) / size * samples.size()))),
                noise));
    return spread;
  }

  /** Says why the fit should not be trusted, if it should not. */
  Optional<String> doubt() {
    return Optional.of(
            Display.format(
                "The model does not fit the sensor \"%s\": after the fit, each residual has a"
                    + " correlation of %.2f with the last, where the model assumes none",
                station.name(), correlation))
        .filter(text -> Math.abs(correlation) > COLOURED);
  }

  private ModelText draft(double[][] transition, Gaussian[] emissions) {
    Setting motion = model.parts().file().get("motion");
    Setting sensor = model.parts().file().get("sensors").get(station.name());
    ModelEditor draft = new ModelEditor(model.source());
    write(draft, motion.get("transition"), Matrices.of(transition));
    write(
        draft,
        motion.get("values"),
        Matrices.of(
            Arrays.stream(emissions)
                .map(e -> Matrices.elements(Matrices.solve(matrix, e.mean())))
                .toArray(double[][]::new)));
    for (int i = 0; i < (noiseByState ? size : 1); i++) {
      write(
          draft,
          noiseByState ? sensor.get("noise_by_state").items().get(i) : sensor.get("noise"),
          emissions[i].covariance());
    }
    return draft.text();
  }

  private static void write(ModelEditor draft, Setting rows, SimpleMatrix values) {
    for (int i = 0; i < values.getNumRows(); i++) {
      for (int j = 0; j < values.getNumCols(); j++) {
        draft.replace(rows.oneOrMore().get(i).oneOrMore().get(j), values.get(i, j), 6);
      }
    }
  }
}
