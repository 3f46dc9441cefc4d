package io.risktrack.flink.operator;

import io.risktrack.formats.model.ModelText;
import java.io.Serializable;
import java.util.List;

/**
 * What travels to the operators, apart from their outlets.
 *
 * @param interval the seconds in which a target has at most one estimate; 0 for every step's
 * @param restart the models whose tracks may start again if their stored state no longer fits
 * @param assignments whether the graph says what became of each detection
 */
public record GraphSetup(
    List<ModelText> models,
    OrderingRule rule,
    double interval,
    List<String> restart,
    boolean assignments)
    implements Serializable {}
