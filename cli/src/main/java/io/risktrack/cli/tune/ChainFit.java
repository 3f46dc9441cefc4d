package io.risktrack.cli.tune;

import io.risktrack.cli.console.Terminal;
import io.risktrack.cli.replay.Recording;
import io.risktrack.cli.replay.Truth;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.model.Station;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Logs;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.StateNoiseSensor;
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

/**
 * Fits a typed-out chain's values, transitions and noise by Baum and Welch's method. Where the
 * truth gives the states, their counts take the place of the expected ones.
 */
final class ChainFit {
  private static final int MOST_ROUNDS = 300;
  private static final int MOST_STATES = 64;

  /** Residuals that follow each other more closely than this are not the white noise assumed. */
  private static final double COLOURED = 0.15;

  private final Model model;
  private final MarkovChain chain;
  private final Station station;
  private final SimpleMatrix matrix;
  private final List<double[][]> sequences = new ArrayList<>();
  private final List<int[]> known = new ArrayList<>();
  private final int size;
  private final boolean noiseByState;
  private double[][] transition;
  private Gaussian[] emissions;
  private double correlation;

  /** Null unless the chain is typed out, and has one linear sensor from which its values follow. */
  static @Nullable ChainFit of(Model model, Recording recording, @Nullable Truth truth) {
    Station station = model.stations().all().iterator().next();
    Sensor sensor =
        station.instrument().sensor() instanceof StateNoiseSensor varying
            ? varying.sensor()
            : station.instrument().sensor();
    return model.dynamics() instanceof MarkovChain chain
            && chain.lattice() == null
            && chain.size() <= MOST_STATES
            && (truth == null || Set.copyOf(chain.labels()).size() == chain.size())
            && model.stations().all().size() == 1
            && sensor instanceof LinearSensor linear
            && linear.fields().size() == chain.state().size()
            && linear.matrix().determinant() != 0
        ? new ChainFit(model, chain, station, linear.matrix(), recording, truth)
        : null;
  }

  private ChainFit(
      Model model,
      MarkovChain chain,
      Station station,
      SimpleMatrix matrix,
      Recording recording,
      @Nullable Truth truth) {
    this.model = model;
    this.chain = chain;
    this.station = station;
    this.matrix = matrix;
    this.size = chain.size();
    this.noiseByState = station.instrument().sensor() instanceof StateNoiseSensor;
    this.transition =
        model.parts().file().get("motion").get("transition").matrix(size, size).toArray2();
    this.emissions = new Gaussian[size];
    recording
        .targets()
        .forEach(
            (target, moments) -> {
              int from = 0;
              for (int k = 1; k <= Figures.split(moments); k++) {
                // A gap of several transitions begins a new sequence.
                if (k == Figures.split(moments)
                    || chain.transitions((moments.get(k).time() - moments.get(k - 1).time()) / 1e6)
                        > 1) {
                  List<Recording.Moment> run = moments.subList(from, k);
                  sequences.add(
                      run.stream()
                          .map(moment -> moment.readings().get(0).values())
                          .toArray(double[][]::new));
                  known.add(
                      run.stream()
                          .mapToInt(
                              moment -> truth == null ? -1 : truth.cellAt(target, moment.time()))
                          .toArray());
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
    double[][] given = transition;
    Sensor sensor = station.instrument().sensor();
    Arrays.setAll(
        emissions,
        i -> new Gaussian(matrix.mult(Matrices.column(chain.values()[i])), sensor.noise()));
    Gaussian[] own = emissions.clone();
    double first = converge();
    ModelText text = draft();
    double firstCorrelation = correlation;
    transition = given;
    emissions = spread(own);
    if (converge() > first + 1) {
      return draft();
    }
    correlation = firstCorrelation;
    return text;
  }

  /** Levels at evenly spaced ranks of the data, in the order of the model's own. */
  private Gaussian[] spread(Gaussian[] own) {
    List<double[]> samples =
        sequences.stream()
            .flatMap(Arrays::stream)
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
            Terminal.format(
                "The model does not fit the sensor \"%s\": after the fit, each residual has a"
                    + " correlation of %.2f with the last, where the model assumes none",
                station.name(), correlation))
        .filter(text -> Math.abs(correlation) > COLOURED);
  }

  private double converge() {
    double before = Double.NEGATIVE_INFINITY;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Counts counts = new Counts();
      IntStream.range(0, sequences.size()).forEach(s -> counts.add(sequences.get(s), known.get(s)));
      counts.apply();
      if (counts.logLikelihood < before + 1e-3) {
        break;
      }
      before = counts.logLikelihood;
    }
    return before;
  }

  /** The expected counts and moments of one round. */
  private final class Counts {
    private final int fields = matrix.getNumRows();
    private final double[][] moves = new double[size][size];
    private final double[] weights = new double[size];
    private final double[][] sums = new double[size][fields];
    private final double[][] squares = new double[size][fields * fields];
    private final double[][] precisions =
        Arrays.stream(emissions)
            .map(e -> Matrices.elements(Matrices.inverse(e.covariance())))
            .toArray(double[][]::new);
    private final double[][] means =
        Arrays.stream(emissions).map(Gaussian::centre).toArray(double[][]::new);
    private final double[] scales =
        Arrays.stream(emissions)
            .mapToDouble(e -> StrictMath.log(e.covariance().determinant()) / 2)
            .toArray();
    private double logLikelihood;
    private double lagged;
    private double power;

    /** The forward and backward passes, each scaled to sum to 1 at every step. */
    void add(double[][] samples, int[] states) {
      double[][] likelihood = new double[samples.length][];
      double[][] forward = new double[samples.length][size];
      for (int t = 0; t < samples.length; t++) {
        likelihood[t] = likelihood(samples[t], states[t]);
        for (int j = 0; j < size; j++) {
          for (int i = 0; i < size; i++) {
            forward[t][j] +=
                (t == 0 ? 1.0 / size / size : forward[t - 1][i] * transition[i][j] + 1e-200)
                    * likelihood[t][j];
          }
        }
        logLikelihood += StrictMath.log(normalise(forward[t]));
      }
      double[] backward = DoubleStream.generate(() -> 1).limit(size).toArray();
      double later = 0;
      for (int t = samples.length - 1; t >= 0; t--) {
        double[] posterior = new double[size];
        double[] pairs = new double[size * size];
        double[] earlier = new double[size];
        for (int j = 0; j < size; j++) {
          posterior[j] = forward[t][j] * backward[j];
          for (int i = 0; t > 0 && i < size; i++) {
            earlier[i] += (transition[i][j] + 1e-200) * likelihood[t][j] * backward[j];
            pairs[i * size + j] =
                forward[t - 1][i] * transition[i][j] * likelihood[t][j] * backward[j];
          }
        }
        normalise(posterior);
        normalise(pairs);
        normalise(earlier);
        backward = earlier;
        double residual = count(samples[t], posterior, pairs);
        lagged += residual * later;
        power += residual * residual;
        later = residual;
      }
    }

    private double[] likelihood(double[] sample, int state) {
      double[] logs = new double[size];
      for (int i = 0; i < size; i++) {
        logs[i] = state >= 0 && i != state ? Double.NEGATIVE_INFINITY : -scales[i];
        for (int a = 0; a < fields * fields; a++) {
          logs[i] -=
              (sample[a / fields] - means[i][a / fields])
                  * precisions[i][a]
                  * (sample[a % fields] - means[i][a % fields])
                  / 2;
        }
      }
      logLikelihood += Logs.sum(logs);
      return Logs.weights(logs);
    }

    /** Returns the first field's residual from its smoothed level. */
    private double count(double[] sample, double[] posterior, double[] pairs) {
      double residual = sample[0];
      for (int i = 0; i < size; i++) {
        weights[i] += posterior[i];
        residual -= posterior[i] * means[i][0];
        for (int j = 0; j < size; j++) {
          moves[i][j] += pairs[i * size + j];
        }
        for (int a = 0; a < fields * fields; a++) {
          double offset = posterior[i] * (sample[a / fields] - means[i][a / fields]);
          sums[i][a / fields] += offset / fields;
          squares[i][a] += offset * (sample[a % fields] - means[i][a % fields]);
        }
      }
      return residual;
    }

    void apply() {
      correlation = lagged / power;
      SimpleMatrix pooled = Matrices.zeros(fields);
      double[][] next = new double[size][size];
      for (int i = 0; i < size; i++) {
        // A state that was never visited keeps its numbers, and a move that was possible stays so.
        for (int j = 0; j < size; j++) {
          next[i][j] = transition[i][j] == 0 ? 0 : moves[i][j] + 0.01 * transition[i][j] + 1e-3;
        }
        normalise(next[i]);
        if (weights[i] > fields + 1) {
          SimpleMatrix shift = Matrices.column(sums[i]).divide(weights[i]);
          SimpleMatrix noise =
              Matrices.symmetric(new SimpleMatrix(fields, fields, true, squares[i]))
                  .divide(weights[i])
                  .minus(Matrices.outer(shift));
          emissions[i] =
              new Gaussian(
                  emissions[i].mean().plus(shift), noise.plus(1e-6, emissions[i].covariance()));
        }
        pooled = pooled.plus(weights[i] / Arrays.stream(weights).sum(), emissions[i].covariance());
      }
      for (int i = 0; !noiseByState && i < size; i++) {
        emissions[i] = new Gaussian(emissions[i].mean(), pooled);
      }
      transition = next;
    }
  }

  private static double normalise(double[] values) {
    double total = Double.MIN_NORMAL;
    for (double value : values) {
      total += value;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] /= total;
    }
    return total;
  }

  private ModelText draft() {
    Setting motion = model.parts().file().get("motion");
    Setting sensor = model.parts().file().get("sensors").get(station.name());
    Draft draft = new Draft(model.source());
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

  private static void write(Draft draft, Setting rows, SimpleMatrix values) {
    for (int i = 0; i < values.getNumRows(); i++) {
      for (int j = 0; j < values.getNumCols(); j++) {
        draft.replace(rows.oneOrMore().get(i).oneOrMore().get(j), values.get(i, j), 6);
      }
    }
  }
}
