# The API, PostgreSQL and workers. docs/deployment.md shows how to make the two secrets and start it.
x-lifebound: &lifebound
  build: .
  restart: unless-stopped
  depends_on:
    postgres:
      condition: service_healthy
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 1g

x-database: &database
  ConnectionStrings__Postgres: Host=postgres;Database=lifebound;Username=lifebound;Password=${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}

services:
  api:
    <<: *lifebound
    environment:
      <<: *database
      Lifebound__Role: api
      Lifebound__ApiKeys__default: ${LIFEBOUND_API_KEY:?put LIFEBOUND_API_KEY in .env}
    ports:
      - 127.0.0.1:5080:8080

  worker:
    <<: *lifebound
    environment:
      <<: *database
      Lifebound__Role: worker
      # A worker serves only health and metrics, and only within this network.
      Lifebound__AllowAnonymous: "true"

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: lifebound
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=lifebound]
      interval: 2s
      retries: 30

volumes:
  postgres:
