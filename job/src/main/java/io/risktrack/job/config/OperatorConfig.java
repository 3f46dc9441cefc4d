package io.risktrack.job.config;

import io.risktrack.formats.model.ModelText;
import io.risktrack.job.format.Formats;
import java.io.Serializable;
import java.util.List;

/**
 * What the operators need. This is the part of the configuration that travels to them.
 *
 * @param covariance whether estimates carry it
 * @param interval the seconds in which a target has at most one estimate; 0 for every step's
 * @param restart the models whose tracks may start again if their stored state no longer fits
 * @param assignments whether the job says what became of each detection
 */
public record OperatorConfig(
    List<ModelText> models,
    Ordering ordering,
    boolean covariance,
    double interval,
    List<String> restart,
    Formats formats,
    boolean assignments)
    implements Serializable {
  /** These models, with every default. */
  public static OperatorConfig of(ModelText... models) {
    return new OperatorConfig(
        List.of(models), Ordering.DEFAULT, true, 0, List.of(), Formats.JSON, false);
  }

  public OperatorConfig with(Ordering other) {
    return new OperatorConfig(models, other, covariance, interval, restart, formats, assignments);
  }
}
