# Flarebook for a firm. Put a proxy that speaks HTTPS in front of port 8000; docs/operations.md has the steps.
# Needs Docker Compose 2.24.0 or later, for `required` under `env_file`.
x-flarebook: &flarebook
  build: .
  restart: unless-stopped
  init: true
  environment:
    SECRET_KEY: ${SECRET_KEY:?set it in .env}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:?set it in .env}
    DATABASE_URL: postgres://flarebook:${POSTGRES_PASSWORD:?set it in .env}@postgres/flarebook
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    FLAREBOOK_PRODUCTION: "true"
    FLAREBOOK_BIND: 0.0.0.0:8000
    FLAREBOOK_WEB_WORKERS: ${FLAREBOOK_WEB_WORKERS:-4}
  # Optional settings, such as EMAIL_URL and S3_BUCKET, go in here too.
  env_file:
    - path: .env
      required: false
  volumes:
    - files:/data
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-worker-health: &worker-health
  interval: 60s
  timeout: 30s
  start_period: 30s

services:
  migrate:
    <<: *flarebook
    command: flarebook migrate
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *flarebook
    command: gunicorn --config=python:config.gunicorn
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: ["CMD", "python", "-c", "import os, urllib.request as u; u.urlopen('http://127.0.0.1:' + os.environ['FLAREBOOK_BIND'].split(':')[1] + '/ready/')"]
      interval: 30s
      timeout: 10s
      start_period: 30s

  # Forecasts and documents.
  worker:
    <<: *flarebook
    command: celery --app=config.celery worker --queues=short --hostname=short@%h --concurrency=2
    healthcheck:
      <<: *worker-health
      test: ["CMD-SHELL", "celery --app=config.celery inspect ping --timeout=10 --destination=short@$$(hostname)"]

  # Log imports, monitoring runs and submissions, which must not hold up the short jobs.
  worker-long:
    <<: *flarebook
    command: celery --app=config.celery worker --queues=long --hostname=long@%h --concurrency=1
    healthcheck:
      <<: *worker-health
      test: ["CMD-SHELL", "celery --app=config.celery inspect ping --timeout=10 --destination=long@$$(hostname)"]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: flarebook
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=flarebook"]
      interval: 5s
      retries: 20

  # It keeps nothing: jobs are rows in the database, and are sent again if a message is lost.
  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", "", "--requirepass", "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 20

volumes:
  database:
  files:
