# Redis, two game nodes and nginx on one port: `docker compose up`, then open http://localhost:8080.
# docs/hosting.md explains the variables, which may be set in the shell or in a file called .env.

x-settings: &settings
  WRAPWORLD_REDIS: redis://redis:6379
  # The nodes publish no port, so only this file's own network can reach them.
  WRAPWORLD_TRUST_PROXY: uniquelocal
  # Each of these is passed on if it is set.
  WRAPWORLD_MAP:
  WRAPWORLD_MODE:
  WRAPWORLD_BOTS:
  WRAPWORLD_MAX_PLAYERS:
  WRAPWORLD_MAX_SPECTATORS:
  WRAPWORLD_MAX_ROOMS:
  WRAPWORLD_VIEW_RADIUS:
  WRAPWORLD_MATCH_SECONDS:
  WRAPWORLD_REPLAY_MEGABYTES:
  WRAPWORLD_DRAIN_SECONDS:
  WRAPWORLD_FAILOVER:
  WRAPWORLD_PATCH_RATE:
  WRAPWORLD_MAX_REWIND_MS:
  WRAPWORLD_RESULT_URL:
  WRAPWORLD_RESULT_SECRET:
  WRAPWORLD_LOG_LEVEL:
  WRAPWORLD_ORIGINS:
  WRAPWORLD_SECRET:
  WRAPWORLD_MONITOR_PASSWORD:
  WRAPWORLD_JOINS_PER_MINUTE:
  WRAPWORLD_ROOMS_PER_MINUTE:
  WRAPWORLD_ROOMS_PER_ADDRESS:
  WRAPWORLD_SOCKETS_PER_ADDRESS:
  WRAPWORLD_REQUESTS_PER_MINUTE:
  WRAPWORLD_MEGABYTES_PER_MINUTE:

x-node: &node
  build: .
  restart: unless-stopped
  # Only an upper bound: a node exits as soon as it has drained. Keep it above WRAPWORLD_DRAIN_SECONDS.
  stop_grace_period: 10m
  volumes:
    - replays:/data
  # Compose stops a service before those that it depends on, so the nodes drain while nginx still serves.
  depends_on:
    redis:
      condition: service_healthy
    nginx:
      condition: service_started

services:
  redis:
    image: redis:7-alpine
    # It holds only the list of rooms and their journals, which the nodes write again after a restart.
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 2s
      timeout: 2s
      retries: 10

  node-a:
    <<: *node
    environment:
      <<: *settings
      WRAPWORLD_PUBLIC_ADDRESS: /node-a

  node-b:
    <<: *node
    environment:
      <<: *settings
      WRAPWORLD_PUBLIC_ADDRESS: /node-b

  nginx:
    image: nginx:stable-alpine
    restart: unless-stopped
    ports:
      - "${PUBLIC_PORT:-8080}:8080"
    environment:
      # The image fills these variables into each template, and writes the result to this folder.
      NGINX_ENVSUBST_OUTPUT_DIR: /etc/nginx
      LISTEN: "8080"
      HEALTH_LISTEN: 127.0.0.1:8081
      NODE_A: node-a:2567
      NODE_B: node-b:2567
      PATH_PREFIX: "${PATH_PREFIX:-}"
      # Docker's own DNS server, which knows the services by name.
      RESOLVER: "${RESOLVER:-127.0.0.11}"
      RUN_DIR: /tmp
    volumes:
      - ./deploy/nginx.conf.template:/etc/nginx/templates/nginx.conf.template:ro
    # Its Unix sockets must not outlast it.
    tmpfs: /tmp
    healthcheck:
      test: ["CMD", "wget", "-q", "-O", "/dev/null", "http://127.0.0.1:8081/healthz"]
      interval: 5s
      timeout: 4s
      start_period: 30s

volumes:
  replays:
