# Secrets come from .env and have no defaults: see docs/operations.md.

x-wallflux: &wallflux
  build: .
  restart: unless-stopped
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Longer than the 30 seconds that the service gives its requests and jobs to stop.
  stop_grace_period: 45s
  depends_on:
    postgres:
      condition: service_healthy

x-database: &database
  ConnectionStrings__Wallflux: "Host=postgres;Database=wallflux;Username=wallflux;Password='${POSTGRES_PASSWORD:?set it in .env}';GSS Encryption Mode=Disable"

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    command: ["postgres", "-c", "max_connections=300"]
    environment:
      POSTGRES_DB: wallflux
      POSTGRES_USER: wallflux
      POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:?set it in .env}"
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the temporary server of the first start answers on the socket.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=wallflux", "--dbname=wallflux"]
      interval: 5s
      timeout: 5s
      retries: 5
      start_period: 60s

  # Both roles take their health check from the image.
  api:
    <<: *wallflux
    environment:
      <<: *database
      Wallflux__Role: api
      Wallflux__Auth__BootstrapKey: "${WALLFLUX_API_KEY:?set it in .env, 32 characters or more}"
      Wallflux__Auth__AdminKey: "${WALLFLUX_ADMIN_KEY:-}"
    ports:
      - "${WALLFLUX_BIND:-127.0.0.1}:${WALLFLUX_PORT:-8080}:8080"

  worker:
    <<: *wallflux
    environment:
      <<: *database
      Wallflux__Role: worker

volumes:
  database:
