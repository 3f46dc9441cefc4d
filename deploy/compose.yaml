# One broker, one Flink application and its monitoring, for trying things out. Nothing is replicated.
x-flink: &flink
  image: risktrack:0.1.0
  build: {context: .., dockerfile: deploy/Dockerfile}
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      heartbeat.interval: 1 s
      heartbeat.timeout: 10 s
      env.java.opts.taskmanager: --add-modules=jdk.incubator.vector -XX:+UseParallelGC
      execution.checkpointing.dir: file:///state/checkpoints
      execution.checkpointing.savepoint-dir: file:///state/savepoints
      metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
      metrics.reporter.prometheus.port: 9249
  volumes:
    - state:/state
    - ../examples:/models:ro

services:
  kafka:
    image: apache/kafka:4.2.0
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 5s
      retries: 30

  # A new volume belongs to root, and Flink runs as its own user.
  state-owner:
    <<: *flink
    entrypoint: [chown, "flink:flink", /state]

  jobmanager:
    <<: *flink
    command: [standalone-job, --jars, /opt/risktrack/risktrack-job.jar, --job-classname, io.risktrack.job.ClusterMain,
              --model, /models/solent-positions.yaml, --bootstrap, "kafka:19092"]
    ports: ["127.0.0.1:8081:8081"]
    depends_on:
      kafka: {condition: service_healthy}
      state-owner: {condition: service_completed_successfully}

  taskmanager:
    <<: *flink
    command: [taskmanager]
    depends_on: [jobmanager]

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./monitoring:/etc/prometheus:ro"]

  grafana:
    image: grafana/grafana:12.1.0
    ports: ["127.0.0.1:3000:3000"]

volumes:
  state:
