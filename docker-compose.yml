# Takes its secrets and settings from a .env file beside it. docs/deploying.md shows how to make one.
services:
  plaudit:
    build: .
    restart: unless-stopped
    ports:
      - "127.0.0.1:4000:4000"
    environment:
      PLAUDIT_DATABASE_URL: mariadb://plaudit:${MARIADB_PASSWORD:?set it in .env}@mariadb:3306/plaudit
      REDIS_URL: redis://redis:6379
      PLAUDIT_ADMIN_KEY: ${PLAUDIT_ADMIN_KEY:?set it in .env}
      PLAUDIT_JWT_SECRET: ${PLAUDIT_JWT_SECRET:?set it in .env}
      PLAUDIT_AUTO_REGISTER: ${PLAUDIT_AUTO_REGISTER:?set it in .env}
      PLAUDIT_TRUST_PROXY: ${PLAUDIT_TRUST_PROXY:-}
      PLAUDIT_GUESTS: ${PLAUDIT_GUESTS:-false}
    stop_grace_period: 30s
    depends_on:
      mariadb:
        condition: service_healthy
      redis:
        condition: service_healthy

  mariadb:
    image: mariadb:10.11
    restart: unless-stopped
    environment:
      MARIADB_DATABASE: plaudit
      MARIADB_USER: plaudit
      MARIADB_PASSWORD: ${MARIADB_PASSWORD:?set it in .env}
      MARIADB_RANDOM_ROOT_PASSWORD: "1"
    volumes:
      - mariadb:/var/lib/mysql
    healthcheck:
      test: ["CMD", "healthcheck.sh", "--connect", "--innodb_initialized"]
      interval: 5s
      retries: 20

  # Redis holds nothing that must last.
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: ["redis-server", "--save", ""]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 20

volumes:
  mariadb:
