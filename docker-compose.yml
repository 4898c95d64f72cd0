# The production form. docs/operations.md says what to put in .env, and what has been tested.
version: '2.4'

x-longcheck: &longcheck
  image: longcheck-server
  build:
    context: .
    dockerfile: infra/Dockerfile
  user: node
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

x-environment: &environment
  DATABASE_URL: postgres://longcheck:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/longcheck
  REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379
  LONGCHECK_METRICS_HOST: 0.0.0.0
  LONGCHECK_METRICS_PORT: '9464'

x-after-migration: &after-migration
  migrate: { condition: service_completed_successfully }
  redis: { condition: service_healthy }

x-healthcheck: &healthcheck
  test:
    - CMD
    - node
    - -e
    - 'fetch(`http://127.0.0.1:$${process.env.LONGCHECK_METRICS_PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))'
  interval: 15s
  timeout: 10s
  start_period: 30s

services:
  postgres:
    image: postgres:18
    user: postgres
    restart: unless-stopped
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    command: [postgres, -c, max_connections=300, -c, jit=off]
    shm_size: 256m
    environment:
      POSTGRES_USER: longcheck
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C
    volumes: ['postgres:/var/lib/postgresql']
    networks: [inside]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, longcheck]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    command:
      - redis-server
      - --appendonly
      - 'yes'
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${REDIS_PASSWORD:?set it in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes: ['redis:/data']
    networks: [inside]
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 20

  migrate:
    <<: *longcheck
    command: [migrate]
    environment: *environment
    networks: [inside]
    depends_on:
      postgres: { condition: service_healthy }

  api:
    <<: *longcheck
    command: [api, --host, 0.0.0.0, --port, '4870']
    restart: unless-stopped
    stop_grace_period: 100s
    environment:
      <<: *environment
      LONGCHECK_PUBLIC_URL: ${LONGCHECK_PUBLIC_URL:?set it in .env}
      LONGCHECK_TRUST_PROXY: ${LONGCHECK_TRUST_PROXY:-}
      LONGCHECK_OIDC_ISSUER: ${LONGCHECK_OIDC_ISSUER:-}
      LONGCHECK_OIDC_CLIENT_ID: ${LONGCHECK_OIDC_CLIENT_ID:-}
      LONGCHECK_OIDC_CLIENT_SECRET: ${LONGCHECK_OIDC_CLIENT_SECRET:-}
      LONGCHECK_OIDC_LABEL: ${LONGCHECK_OIDC_LABEL:-}
    # For a proxy on this host, which adds TLS.
    ports: ['127.0.0.1:4870:4870']
    networks: [inside, outside]
    depends_on: *after-migration
    healthcheck: *healthcheck

  worker:
    <<: *longcheck
    command: [worker, --workers, '2']
    restart: unless-stopped
    stop_grace_period: 100s
    # Docker's default profiles forbid the user namespaces, mounts and fresh /proc that the sandbox is made of.
    # It needs no capability and no root.
    security_opt:
      - no-new-privileges:true
      - seccomp=unconfined
      - apparmor=unconfined
      - systempaths=unconfined
    # Two slices at their caps of memory and disk, and the worker.
    mem_limit: 12g
    pids_limit: 8192
    environment: *environment
    volumes: [/tmp]
    networks: [inside]
    depends_on: *after-migration
    healthcheck: *healthcheck

networks:
  inside:
    internal: true
  outside: {}

volumes:
  postgres: {}
  redis: {}
