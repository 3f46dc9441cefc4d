groups:
  - name: risktrack
    rules:
      - alert: RisktrackDown
        # A job that reported within the last day is expected. Silence this for one that you have retired.
        expr: (group by (job_name) (last_over_time(flink_taskmanager_job_task_operator_risktrack_records[1d])) unless group by (job_name) (flink_taskmanager_job_task_operator_risktrack_records)) or absent_over_time(flink_taskmanager_job_task_operator_risktrack_records[1d])
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "The job {{ $labels.job_name }} does not report. Output is lost if it stays down past the transaction timeout."
      - alert: RisktrackPartitionOffline
        expr: sum by (job_name) (flink_taskmanager_job_task_operator_risktrack_offline_partitions) > 0
        for: 1m
        labels: {severity: page}
        annotations:
          summary: An input partition is offline. The TaskManager's log names it.
      - alert: RisktrackLostInput
        # A loss is mostly found just after a start, before the first scrape, where increase() would miss it.
        expr: sum by (job_name) (flink_taskmanager_job_task_operator_risktrack_lost_records > 0 unless flink_taskmanager_job_task_operator_risktrack_lost_records == flink_taskmanager_job_task_operator_risktrack_lost_records offset 1h)
        labels: {severity: page}
        annotations:
          summary: Input was deleted before the job read it. The rejects topic has the partitions and offsets.
      - alert: RisktrackLostOutput
        # An ordinary recovery also fails to commit some transactions, which it had committed before. Lost ones were overdue too.
        expr: sum by (job_name) (flink_taskmanager_job_task_operator_failedCommittables > 0 unless flink_taskmanager_job_task_operator_failedCommittables == flink_taskmanager_job_task_operator_failedCommittables offset 1h) and on (job_name) (max_over_time(flink_taskmanager_job_task_operator_risktrack_overdue_commits[1h]) > 0)
        labels: {severity: page}
        annotations:
          summary: A transaction could not be committed, so output may be missing. The TaskManager's log has the cause.
      - alert: RisktrackOffsetsNotCommitted
        expr: sum by (job_name) (rate(flink_taskmanager_job_task_operator_risktrack_failed_offset_commits[2m])) > 0
        for: 5m
        labels: {severity: ticket}
        annotations:
          summary: The consumer group's offsets cannot be committed, so its lag reads too high. No record is lost.
      - alert: RisktrackNotCommitting
        # Two minutes are too long for a job that checkpoints often, and twelve for any: its transactions are about to time out.
        expr: (sum by (job_name) (changes(flink_jobmanager_job_numberOfCompletedCheckpoints[2m])) == 0 and sum by (job_name) (changes(flink_jobmanager_job_numberOfCompletedCheckpoints[20m])) > 10) or (sum by (job_name) (changes(flink_jobmanager_job_numberOfCompletedCheckpoints[12m])) == 0 and on (job_name) flink_jobmanager_job_numberOfCompletedCheckpoints offset 12m)
        for: 1m
        labels: {severity: page}
        annotations:
          summary: No checkpoint has completed, so consumers see no output.
      - alert: RisktrackRestarting
        expr: sum by (job_name) (increase(flink_jobmanager_job_numRestarts[10m])) > 3
        labels: {severity: page}
        annotations:
          summary: The job keeps restarting. The JobManager's log has the cause.
      - alert: RisktrackFallingBehind
        expr: max by (job_name) (flink_taskmanager_job_task_operator_risktrack_model_event_time_lag_seconds) > 60 and sum by (job_name) (flink_taskmanager_job_task_operator_pendingRecords) > 10000
        for: 5m
        labels: {severity: ticket}
        annotations:
          summary: The job has a backlog, and its estimates are more than a minute old.
      - alert: RisktrackRejecting
        expr: sum by (job_name, reason) (rate(flink_taskmanager_job_task_operator_risktrack_model_reason_rejects[5m])) / on (job_name) group_left sum by (job_name) (rate(flink_taskmanager_job_task_operator_risktrack_records[5m])) > 0.05
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: "Over 5% of records are rejected as {{ $labels.reason }}."
      - alert: RisktrackModelMisfit
        expr: avg by (job_name, model, sensor) (flink_taskmanager_job_task_operator_risktrack_model_sensor_innovation_ratio) > 2
        for: 15m
        labels: {severity: ticket}
        annotations:
          summary: "The model {{ $labels.model }} does not fit the sensor {{ $labels.sensor }}."
      - alert: RisktrackBreakdowns
        expr: sum by (job_name, model) (rate(flink_taskmanager_job_task_operator_risktrack_model_breakdowns[5m])) / sum by (job_name, model) (rate(flink_taskmanager_job_task_operator_risktrack_model_estimates[5m])) > 0.01
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: "Tracks of {{ $labels.model }} keep breaking down. Run risktrack check on it."
