package io.risktrack.filter;

/**
 * All that a filter remembers of one target. The constraint's game is apart from the belief, so a
 * constraint can be added to a model, or dropped, while its tracks go on.
 */
public class FilterState {
  private static final double[] NOTHING = {};

  private double[] belief = NOTHING;
  private double[] game = NOTHING;

  /** The filter's numbers, which it may change in place. Empty before the first step. */
  public final double[] belief() {
    return belief;
  }

  public final void setBelief(double[] belief) {
    this.belief = belief;
  }

  /** The constraint's numbers. Empty if there has been no constraint. */
  public final double[] game() {
    return game;
  }

  public final void setGame(double[] game) {
    this.game = game;
  }

  public final boolean isStarted() {
    return belief.length > 0;
  }

  public final void dropGame() {
    game = NOTHING;
  }

  public final void forget() {
    belief = NOTHING;
    game = NOTHING;
  }
}
