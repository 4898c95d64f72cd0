groups:
  - name: longcheck
    rules:
      - alert: LongcheckApiDown
        expr: absent(up{job="longcheck", part="api"} == 1)
        for: 2m
        annotations:
          summary: No API answers.
      - alert: LongcheckDatabaseDown
        expr: longcheck_database_up == 0
        for: 2m
        annotations:
          summary: A process cannot reach Postgres.
      - alert: LongcheckApiErrors
        expr: >-
          sum(rate(longcheck_http_request_duration_seconds_count{status=~"5.."}[5m]))
          / sum(rate(longcheck_http_request_duration_seconds_count[5m])) > 0.01
        for: 10m
        annotations:
          summary: More than 1% of requests fail. A status of 507 means that the database's disk is full.
      - alert: LongcheckSlicesStuck
        expr: max(longcheck_slices{state="waiting"}) > 0 and max(longcheck_slices{state="running"}) == 0
        for: 5m
        annotations:
          summary: Slices are waiting and no worker runs any.
      - alert: LongcheckSlicesDying
        expr: >-
          sum(rate(longcheck_slices_ended_total{end="died"}[30m]))
          / sum(rate(longcheck_slices_ended_total[30m])) > 0.5
        for: 30m
        annotations:
          summary: Most slices die. Look at the workers' logs, memory and disks.
