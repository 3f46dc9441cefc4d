# Build the jar first, then from the project's root: docker build -f deploy/Dockerfile -t risktrack:0.1.0 .
FROM flink:2.2.1-java17
# A new volume takes the owner of the folder that it is mounted on, and Flink runs as its own user.
USER root
RUN mkdir /state && chown flink:flink /state
USER flink
COPY job/target/risktrack-job.jar /opt/risktrack/risktrack-job.jar
