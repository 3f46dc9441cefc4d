package io.risktrack.initiation;

import io.risktrack.math.Gaussian;
import java.util.List;
import java.util.Set;

/**
 * Gaussians of equal weight, with which a track starts.
 *
 * @param spent the indices of the step's measurements that are already in them
 */
public record InitialBelief(List<Gaussian> parts, Set<Integer> spent) {}
