# Copy .env.example to .env and fill it in. docs/deployment.md has the rest.
x-raceway: &raceway
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://raceway@db/raceway
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    SECRET_KEY: ${SECRET_KEY:?Set SECRET_KEY in .env}
    SITE_URL: ${SITE_URL:?Set SITE_URL in .env}
    EMAIL_URL: ${EMAIL_URL:?Set EMAIL_URL in .env}
    DEFAULT_FROM_EMAIL: ${DEFAULT_FROM_EMAIL:-}
    RACEWAY_PRODUCTION: ${RACEWAY_PRODUCTION:-1}
    TRUSTED_PROXIES: ${TRUSTED_PROXIES:-}
    RATE_LIMITS: ${RATE_LIMITS:-}
    SECURE_HSTS_SECONDS: ${SECURE_HSTS_SECONDS:-}
    TIME_ZONE: ${TIME_ZONE:-UTC}
  volumes:
    - data:/data

services:
  db:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: raceway
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: while it sets itself up, the server listens on its socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, raceway]
      interval: 5s
      retries: 12

  web:
    <<: *raceway
    ports:
      - 127.0.0.1:${PORT:-8000}:8000
    depends_on:
      db:
        condition: service_healthy
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 10s
      start_period: 90s

  worker:
    <<: *raceway
    command: [raceway, db_worker]
    depends_on:
      web: # which migrates
        condition: service_healthy
    healthcheck:
      test: [CMD, raceway, check_worker]
      interval: 1m
      timeout: 30s

volumes:
  data:
  database:
