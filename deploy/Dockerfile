# Build the jar first, then from the project's root: docker build -f deploy/Dockerfile -t risktrack:0.1.0 .
FROM flink:2.2.1-java17
COPY job/target/risktrack-job.jar /opt/risktrack/risktrack-job.jar
