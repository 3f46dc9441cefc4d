apiVersion: 1
providers:
  - name: risktrack
    type: file
    options: {path: /etc/grafana/dashboards}
