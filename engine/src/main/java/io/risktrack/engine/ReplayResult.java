package io.risktrack.engine;

import java.util.List;

/** All the results of a replay. Estimates and alerts are in order of model, target and time. */
public record ReplayResult(
    List<EstimateRecord> estimates,
    List<AlertRecord> alerts,
    List<RejectRecord> rejects,
    ReplaySummary summary) {}
