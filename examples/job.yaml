# The live job's configuration. Every key is optional, and is shown with its default.
name: risktrack
bootstrap: localhost:9092
models: [ais.yaml]   # no default; relative to this file
topics:
  measurements: [measurements]
  estimates: estimates
  alerts: alerts
  rejects: rejects
  # smoothed: smoothed   # written if a model has smoothing
  # sensors: sensors     # written if a model has calibrate
  # assignments: assignments   # what became of each raw detection; written only if named
  create: true
  partitions: 4
format: json   # or avro; or for each topic, as in {measurements: avro, estimates: json}
start: earliest
lateness: 1
idle: 1
max_wait: 15
future: 3600
backlog: auto
partition_timeout: 20
checkpoint_interval: 1
readers: 1
backend: heap
output: {covariance: true, interval: 0}
kafka: {}
flink: {}
