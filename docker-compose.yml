name: lifequote

x-dask: &dask
  build: .
  profiles: [dask]
  init: true
  restart: unless-stopped
  healthcheck:
    disable: true

services:
  api:
    build: .
    command: lifequote serve --host 0.0.0.0 --workers 2
    environment:
      LIFEQUOTE_DATABASE_URL: postgresql://lifequote@database/lifequote
      PGPASSWORD: &password ${POSTGRES_PASSWORD:-lifequote}
      # With the dask profile, set this to tcp://scheduler:8786.
      LIFEQUOTE_DASK_SCHEDULER: ${LIFEQUOTE_DASK_SCHEDULER:-}
      LIFEQUOTE_TRUSTED_PROXIES: ${LIFEQUOTE_TRUSTED_PROXIES:-}
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      database:
        condition: service_healthy
    init: true
    restart: unless-stopped
    stop_grace_period: 40s

  database:
    image: postgres:17
    environment:
      POSTGRES_USER: lifequote
      POSTGRES_PASSWORD: *password
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, as the server that sets up a new volume listens only on its socket.
      test: pg_isready --host 127.0.0.1 --username lifequote
      interval: 2s
      retries: 30
    restart: unless-stopped

  # Dask runs whatever it is sent, so its ports are never published.
  scheduler:
    <<: *dask
    command: dask scheduler --host 0.0.0.0 --port 8786 --no-dashboard

  worker:
    <<: *dask
    command: dask worker tcp://scheduler:8786 --nworkers 1 --nthreads 1 --no-dashboard
    depends_on: [scheduler]
    deploy:
      replicas: 2

volumes:
  database:
