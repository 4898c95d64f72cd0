# Workers refuse a snapshot that was made with a newer Node than this.
ARG NODE_VERSION=24

FROM node:${NODE_VERSION}-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --include=dev && npm run build

FROM node:${NODE_VERSION}-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends bubblewrap ca-certificates \
  && rm -rf /var/lib/apt/lists/*
# The bundle is whole. Its one dependency is embedded Postgres, which this form does not use.
COPY --from=build /source/apps/server/package.json /opt/longcheck-server/
COPY --from=build /source/apps/server/dist /opt/longcheck-server/dist
RUN ln -s /opt/longcheck-server/dist/main.js /usr/local/bin/longcheck-server
USER node
EXPOSE 4870
ENTRYPOINT ["longcheck-server"]
