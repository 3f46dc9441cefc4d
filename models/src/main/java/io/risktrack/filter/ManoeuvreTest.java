package io.risktrack.filter;

import io.risktrack.gaussian.Component;
import io.risktrack.gaussian.Imm;
import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import java.util.ArrayList;
import java.util.List;

/**
 * Tests whether the game predicts a target's measurements better than its model does. The game
 * expects the worst, so it does when the target manoeuvres.
 *
 * <p>The test's numbers are a {@link ShiryaevRoberts} statistic. Where the filter's own predictions
 * are not the model's, as under a theta, each mode of a neutral filter follows, as a log weight and
 * a Gaussian.
 */
final class ManoeuvreTest {
  private final StateSpace space;
  private final Imm imm;
  private final boolean neutral;

  /** Neutral says that the filter's innovations give the model's own likelihood. */
  ManoeuvreTest(StateSpace space, boolean neutral) {
    this.space = space;
    this.imm = new Imm(space.motion().with(space.biases()));
    this.neutral = neutral;
  }

  /** How many numbers the test takes. */
  int size() {
    int dimension = space.dimension();
    return ShiryaevRoberts.SIZE
        + (neutral ? 0 : imm.count() * (1 + dimension * (dimension + 3) / 2));
  }

  double[] start(Gaussian belief) {
    Packer numbers = new Packer().add(ShiryaevRoberts.start());
    for (int mode = 0; !neutral && mode < imm.count(); mode++) {
      numbers.add(StrictMath.log(space.motion().share(mode))).add(belief);
    }
    return numbers.toArray();
  }

  /**
   * Takes a step, and changes the numbers in place.
   *
   * @param game the game's prediction for this step
   * @return see {@link ShiryaevRoberts#update}
   */
  double advance(
      double[] numbers,
      Gaussian game,
      Step step,
      List<Linearisation> evidence,
      Innovations innovations,
      double threshold) {
    List<Instrument> instruments = new ArrayList<>();

    for (int i = 0; i < step.measurements().size(); i++) {
      if (!innovations.isOutlier(i)) {
        instruments.add(step.measurements().get(i).instrument());
      }
    }
    double expected =
        neutral
            ? innovations.logLikelihood(step)
            : advanceModes(numbers, step.dt(), instruments, evidence);
    double feared = update(new Component(0, game), instruments, evidence).logWeight();
    return ShiryaevRoberts.update(numbers, 0, feared - expected, threshold);
  }

  /** Steps the neutral filter, and returns its log likelihood of the evidence. */
  private double advanceModes(
      double[] numbers, double dt, List<Instrument> instruments, List<Linearisation> evidence) {
    Unpacker stored = new Unpacker(numbers);
    Packer next = new Packer().add(stored.array(ShiryaevRoberts.SIZE));
    List<Component> modes = new ArrayList<>();
    while (stored.hasMore()) {
      modes.add(new Component(stored.number(), stored.gaussian(space.dimension())));
    }
    List<Component> updated =
        imm.predict(modes, dt).stream().map(mode -> update(mode, instruments, evidence)).toList();
    double total = LogWeights.sum(Component.logWeights(updated));
    updated.forEach(mode -> next.add(mode.logWeight() - total).add(mode.belief()));
    System.arraycopy(next.toArray(), 0, numbers, 0, numbers.length);
    return total;
  }

  /** Applies the evidence to a Gaussian, and adds its log likelihood to the weight. */
  private static Component update(
      Component predicted, List<Instrument> instruments, List<Linearisation> evidence) {
    Gaussian belief = predicted.belief();
    double logWeight = predicted.logWeight();
    for (int i = 0; i < evidence.size(); i++) {
      Instrument instrument = instruments.get(i);
      Update update = Update.of(belief, evidence.get(i));
      // Under tails the evidence has been widened to suit its own residual, which a density may not
      // be.
      Update stated =
          instrument.hasTails()
              ? Update.of(belief, evidence.get(i).withNoise(instrument.sensor().noise()))
              : update;
      logWeight += stated.logLikelihood(instrument);
      belief = update.posterior();
    }
    return new Component(logWeight, belief);
  }
}
