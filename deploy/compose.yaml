# One broker, one Flink application and its monitoring, for trying things out. Nothing is replicated.
x-flink: &flink
  image: risktrack:0.1.0
  restart: unless-stopped
  environment:
    FLINK_ENV_JAVA_OPTS_TM: --add-modules=jdk.incubator.vector -XX:+UseParallelGC
    # The image's entry point strips every space from these, so no value may need one.
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      heartbeat.interval: 1s
      heartbeat.timeout: 10s
      cluster.registration.max-timeout: 2s
      cluster.registration.error-delay: 1s
      metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
      metrics.reporter.prometheus.port: 9249
  volumes:
    - state:/state
    - ../examples:/models:ro

services:
  kafka:
    image: apache/kafka:4.2.0
    ports: ["127.0.0.1:9092:9092"]
    restart: unless-stopped
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_LOG_DIRS: /var/lib/kafka/data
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

  # There is no high availability here, so --state is what makes a restarted JobManager resume.
  jobmanager:
    <<: *flink
    # Only one service builds the image, since two builds of one name can collide.
    build: {context: .., dockerfile: deploy/Dockerfile}
    command: [standalone-job, --jars, /opt/risktrack/risktrack-job.jar, --job-classname, io.risktrack.job.ClusterMain,
              --model, /models/solent-positions.yaml, --bootstrap, "kafka:19092", --state, /state]
    ports: ["127.0.0.1:8081:8081"]
    depends_on:
      kafka: {condition: service_healthy}

  taskmanager:
    <<: *flink
    pull_policy: never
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
      - ./monitoring/grafana:/etc/grafana/provisioning:ro
      - ./monitoring/dashboard.json:/etc/grafana/dashboards/risktrack.json:ro

volumes:
  kafka:
  state:
