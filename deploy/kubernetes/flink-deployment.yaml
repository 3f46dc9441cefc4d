# For the Flink Kubernetes operator, 1.13 or later. It needs the secret and the volume claim named below:
#   kubectl create secret generic risktrack-kafka --from-file=jaas=jaas.txt --from-file=ca.pem
apiVersion: v1
kind: ConfigMap
metadata:
  name: risktrack
data:
  harbour.yaml: |
    motion: {type: constant-velocity, noise: 0.05}
    sensors:
      "*": {type: position, sigma: 10}
    constraint: {mode: mixed}
    origin: {lat: 50.8, lon: -1.1}
  job.yaml: |
    bootstrap: kafka:9093
    models: [harbour.yaml]
    backend: rocksdb
    kafka:
      security.protocol: SASL_SSL
      sasl.mechanism: SCRAM-SHA-512
      # Each client reads the secret from its own pod, so it is in no job graph or checkpoint.
      config.providers: directory
      config.providers.directory.class: org.apache.kafka.common.config.provider.DirectoryConfigProvider
      sasl.jaas.config: ${directory:/secrets/kafka:jaas}
      ssl.truststore.type: PEM
      ssl.truststore.location: /secrets/kafka/ca.pem
---
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: risktrack
spec:
  image: risktrack:0.1.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    high-availability.type: kubernetes
    high-availability.storageDir: file:///state/ha
    # Under upgradeMode: last-state the operator would otherwise set five minutes, and output would wait as long.
    execution.checkpointing.interval: 1 s
    execution.checkpointing.dir: file:///state/checkpoints
    execution.checkpointing.savepoint-dir: file:///state/savepoints
    # The job checks the broker as it starts, so a short outage during a deploy would leave it FAILED.
    kubernetes.operator.job.restart.failed: "true"
    heartbeat.interval: 1 s
    heartbeat.timeout: 10 s
    env.java.opts.taskmanager: --add-modules=jdk.incubator.vector -XX:+UseParallelGC
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prometheus.port: "9249"
  jobManager:
    replicas: 2
    resource: {cpu: 1, memory: 2g}
  taskManager:
    resource: {cpu: 2, memory: 4g}
  podTemplate:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9249"
    spec:
      securityContext: {fsGroup: 9999}
      containers:
        - name: flink-main-container
          ports:
            - {name: metrics, containerPort: 9249}
          volumeMounts:
            - {name: config, mountPath: /etc/risktrack, readOnly: true}
            - {name: kafka, mountPath: /secrets/kafka, readOnly: true}
            - {name: state, mountPath: /state}
      volumes:
        - name: config
          configMap: {name: risktrack}
        - name: kafka
          secret: {secretName: risktrack-kafka}
        - name: state
          persistentVolumeClaim: {claimName: risktrack-state}   # ReadWriteMany
  job:
    jarURI: local:///opt/risktrack/risktrack-job.jar
    entryClass: io.risktrack.job.ClusterMain
    args: [--config, /etc/risktrack/job.yaml]
    parallelism: 4
    upgradeMode: savepoint
