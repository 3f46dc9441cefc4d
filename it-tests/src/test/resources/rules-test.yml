# For `promtool test rules`, beside a copy of deploy/monitoring/rules.yml.
rule_files: [rules.yml]
tests:
  - name: one job of two dies
    interval: 1m
    input_series:
      - {series: 'flink_taskmanager_job_task_operator_risktrack_records{job_name="air"}', values: 0+10x30}
      - {series: 'flink_taskmanager_job_task_operator_risktrack_records{job_name="sea"}', values: 0+10x5 stale}
    alert_rule_test:
      - {eval_time: 5m, alertname: RisktrackDown}
      - eval_time: 10m
        alertname: RisktrackDown
        exp_alerts:
          - exp_labels: {severity: page, job_name: sea}
            exp_annotations:
              summary: The job sea does not report. Output is lost if it stays down past the transaction timeout.
  - name: a partition goes offline, and records are deleted before a restart
    interval: 1m
    input_series:
      - {series: 'flink_taskmanager_job_task_operator_risktrack_offline_partitions{job_name="sea"}', values: 0 0 0 1+0x10}
      - {series: 'flink_taskmanager_job_task_operator_risktrack_lost_records{job_name="sea"}', values: _x3 40+0x90}
    alert_rule_test:
      - {eval_time: 2m, alertname: RisktrackPartitionOffline}
      - eval_time: 5m
        alertname: RisktrackPartitionOffline
        exp_alerts:
          - exp_labels: {severity: page, job_name: sea}
            exp_annotations:
              summary: An input partition is offline. The TaskManager's log names it.
      - eval_time: 5m
        alertname: RisktrackLostInput
        exp_alerts:
          - exp_labels: {severity: page, job_name: sea}
            exp_annotations:
              summary: Input was deleted before the job read it. The rejects topic has the partitions and offsets.
      - {eval_time: 80m, alertname: RisktrackLostInput}
  - name: two jobs recover, one of them after its transactions have timed out
    interval: 1m
    input_series:
      - {series: 'flink_taskmanager_job_task_operator_failedCommittables{job_name="air"}', values: _x3 1+0x10}
      - {series: 'flink_taskmanager_job_task_operator_risktrack_overdue_commits{job_name="air"}', values: _x3 0+0x10}
      - {series: 'flink_taskmanager_job_task_operator_failedCommittables{job_name="sea"}', values: _x3 1+0x10}
      - {series: 'flink_taskmanager_job_task_operator_risktrack_overdue_commits{job_name="sea"}', values: _x3 1+0x10}
    alert_rule_test:
      - eval_time: 5m
        alertname: RisktrackLostOutput
        exp_alerts:
          - exp_labels: {severity: page, job_name: sea}
            exp_annotations:
              summary: A transaction could not be committed, so output may be missing. The TaskManager's log has the cause.
  - name: one job checkpoints every five minutes and one every second, and both stop after half an hour
    interval: 1m
    input_series:
      - {series: 'flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="slow"}', values: 0x4 1x4 2x4 3x4 4x4 5x4 6x30}
      - {series: 'flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="fast"}', values: 0+60x30 1800x30}
    alert_rule_test:
      - {eval_time: 4m, alertname: RisktrackNotCommitting}
      - {eval_time: 29m, alertname: RisktrackNotCommitting}
      - eval_time: 34m
        alertname: RisktrackNotCommitting
        exp_alerts:
          - {exp_labels: {severity: page, job_name: fast}, exp_annotations: &stalled {summary: "No checkpoint has completed, so consumers see no output."}}
      - eval_time: 44m
        alertname: RisktrackNotCommitting
        exp_alerts:
          - {exp_labels: {severity: page, job_name: fast}, exp_annotations: *stalled}
          - {exp_labels: {severity: page, job_name: slow}, exp_annotations: *stalled}
