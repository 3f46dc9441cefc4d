package io.risktrack.analysis;

import io.risktrack.engine.stage.StageOutput;
import io.risktrack.formats.record.Reject;

/** The output of a stage that is run only to judge a model, where a reject is of no account. */
public interface Trial extends StageOutput {
  @Override
  default void reject(Reject reject) {}
}
