# Put POSTGRES_PASSWORD and WAGGLE_TOKEN in a file named .env beside this one, then:
#   docker compose up --detach --scale worker=3
name: waggle

x-waggle: &waggle
  build: .
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  stop_grace_period: 15s
  depends_on:
    postgres: {condition: service_healthy}
  environment:
    DATABASE_URL: postgres://waggle@postgres/waggle
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    WAGGLE_TOKEN: ${WAGGLE_TOKEN:?set it in .env}
  healthcheck:
    test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/readyz"]
    interval: 10s
    start_period: 20s

services:
  postgres:
    image: postgres:17
    user: postgres
    restart: unless-stopped
    shm_size: 256mb
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: waggle
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which is closed while the image creates the database.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, waggle]
      interval: 5s
      start_period: 30s

  api:
    <<: *waggle
    command: [serve, --listen, ":8080", --workers, "0"]
    ports:
      - ${WAGGLE_PUBLISH:-127.0.0.1:8080}:8080

  worker:
    <<: *waggle
    command: [worker, --workers, "${WAGGLE_WORKERS:-2}", --metrics-listen, ":8080"]

volumes:
  postgres:
