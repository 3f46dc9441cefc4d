global:
  scrape_interval: 15s
rule_files: [rules.yml]
scrape_configs:
  - job_name: flink
    static_configs:
      - targets: ["jobmanager:9249", "taskmanager:9249"]
