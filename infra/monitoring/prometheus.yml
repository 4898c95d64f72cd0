# For a Prometheus on the compose file's `inside` network, where a service's name gives all its containers.
rule_files: [alerts.yml]

scrape_configs:
  - job_name: longcheck
    scrape_interval: 15s
    dns_sd_configs:
      - names: [api, worker]
        type: A
        port: 9464
    relabel_configs:
      - source_labels: [__meta_dns_name]
        target_label: part
