# Postgres, Neo4j and setoff serve. Copy .env.example to .env first.
# docs/guides/administrator/operations.md has the steps.
services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: setoff
      POSTGRES_DB: setoff
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    command: [postgres, -c, shared_buffers=512MB, -c, max_wal_size=4GB]
    shm_size: 1g
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the server that first fills the folder answers on its socket and then restarts.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=setoff]
      interval: 5s
      retries: 24

  neo4j:
    image: neo4j:5.26-community
    restart: unless-stopped
    # No env_file here: the image takes every NEO4J_ variable for a setting, and refuses unknown ones.
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?set it in .env}
      NEO4J_server_memory_heap_max__size: 3g
      NEO4J_server_memory_pagecache_size: 1g
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
    ports: ["127.0.0.1:7687:7687", "127.0.0.1:7474:7474"]
    volumes: ["neo4j:/data"]
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/7687"]
      interval: 5s
      retries: 36

  app:
    build: .
    restart: unless-stopped
    init: true
    env_file: .env
    environment:
      DATABASE_URL: postgres://setoff:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/setoff
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?set it in .env}
    # The second is where monitors look for the /healthz and /metrics of setoff schedule.
    ports: ["127.0.0.1:8470:8470", "127.0.0.1:9464:8470"]
    volumes: ["app:/data"]
    stop_grace_period: 1m
    depends_on:
      postgres: { condition: service_healthy }
      neo4j: { condition: service_healthy }

volumes:
  postgres:
  neo4j:
  app:
