# Run docker/make-secrets once, and then: docker compose -f docker/compose.yaml up --build
services:
  latchkey:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    image: latchkey
    # Put your LATCHKEY_ settings in the .env beside this file. They also replace the defaults below.
    env_file: .env
    environment:
      # The port mapping and the health check rely on these two.
      LATCHKEY_HOST: 0.0.0.0
      LATCHKEY_PORT: "8080"
      LATCHKEY_PUBLIC_URL: ${LATCHKEY_PUBLIC_URL:-http://localhost:8080}
      LATCHKEY_DATABASE_URL: ${LATCHKEY_DATABASE_URL:-postgres://latchkey:${POSTGRES_PASSWORD:?run docker/make-secrets}@postgres:5432/latchkey}
      LATCHKEY_REDIS_URL: ${LATCHKEY_REDIS_URL:-redis://:${REDIS_PASSWORD:?run docker/make-secrets}@redis:6379}
      LATCHKEY_SMTP_URL: ${LATCHKEY_SMTP_URL:-smtp://mail:1025}
      LATCHKEY_KEK_ACCOUNTS: ${LATCHKEY_KEK_ACCOUNTS:-${KEK_ACCOUNTS:?run docker/make-secrets}}
      LATCHKEY_KEK_APPS: ${LATCHKEY_KEK_APPS:-${KEK_APPS:?run docker/make-secrets}}
      LATCHKEY_KEK_USERS: ${LATCHKEY_KEK_USERS:-${KEK_USERS:?run docker/make-secrets}}
    volumes:
      - latchkey:/var/lib/latchkey
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_started
    healthcheck:
      test: [CMD, bash, -c, 'exec 3<>/dev/tcp/127.0.0.1/8080 && printf "GET /health/ready HTTP/1.0\r\nHost: localhost\r\n\r\n" >&3 && grep -q " 200 " <&3']
      interval: 10s
      start_period: 30s
    read_only: true
    tmpfs:
      # The native libraries for signatures and Argon2 are unpacked here.
      - /tmp:exec
    cap_drop: [ALL]
    restart: unless-stopped

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: latchkey
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run docker/make-secrets}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the socket also answers while the image is still creating the database.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=latchkey]
      interval: 2s
      retries: 30
    restart: unless-stopped

  redis:
    image: redis:7
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?run docker/make-secrets}"]
    restart: unless-stopped

  # Catches all mail, and shows it at http://localhost:8025.
  mail:
    image: axllent/mailpit:v1.29
    ports:
      - 127.0.0.1:8025:8025
    restart: unless-stopped

volumes:
  latchkey:
  postgres:
