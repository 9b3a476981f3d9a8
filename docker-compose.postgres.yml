# Plaudit on PostgreSQL, which needs no Redis.
# Takes its secrets and settings from a .env file beside it. docs/deploying.md shows how to make one.
services:
  plaudit:
    build: .
    restart: unless-stopped
    ports:
      - "127.0.0.1:4000:4000"
    environment:
      PLAUDIT_DATABASE_URL: postgres://plaudit:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/plaudit
      PLAUDIT_ADMIN_KEY: ${PLAUDIT_ADMIN_KEY:?set it in .env}
      PLAUDIT_JWT_SECRET: ${PLAUDIT_JWT_SECRET:?set it in .env}
      PLAUDIT_AUTO_REGISTER: ${PLAUDIT_AUTO_REGISTER:?set it in .env}
      PLAUDIT_TRUST_PROXY: ${PLAUDIT_TRUST_PROXY:-}
      PLAUDIT_GUESTS: ${PLAUDIT_GUESTS:-false}
    stop_grace_period: 30s
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_DB: plaudit
      POSTGRES_USER: plaudit
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, as the server that the image starts to make the database listens on its socket only.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=plaudit"]
      interval: 5s
      retries: 20

volumes:
  postgres:
