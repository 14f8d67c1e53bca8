# This file has never been built: no Docker engine was at hand. Its npm commands, its start command and its health check
# were run by hand on Debian 12, on a copy of the files that it copies. docs/installing.md says how to use it.
ARG NODE_VERSION=24

# The full image has the compilers that SQLite needs where its prebuilt binary cannot be downloaded.
FROM node:${NODE_VERSION}-bookworm AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build
# node-canvas stays out, because one that was compiled here would need Cairo in the image. @napi-rs/canvas draws instead.
RUN npm ci --omit=dev --ignore-scripts --no-audit --no-fund \
  && rm -r node_modules/canvas \
  && npm rebuild better-sqlite3 \
  && cd node_modules/better-sqlite3 \
  && rm -rf deps src build/Release/obj build/Release/obj.target build/Release/sqlite3.a

FROM node:${NODE_VERSION}-bookworm-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json LICENSE ./
COPY assets assets
COPY data/presets data/presets
COPY onchain/plutus.json onchain/
# The code stays root's, so the bot can write nowhere but in its volume.
RUN chmod -R a+rX package.json assets data onchain \
  && chmod 755 dist/src/cli/bin.js \
  && ln -s /app/dist/src/cli/bin.js /usr/local/bin/asteria-bot \
  && install -d -o node -g node -m 700 /data

USER node
ENV NODE_ENV=production DATA_DIR=/data
VOLUME /data
EXPOSE 3000
# Readiness only. A bot that waits for Blockfrost is unhealthy, and a restart would not help it.
HEALTHCHECK --interval=30s --timeout=5s --start-period=2m CMD ["node", "-e", \
  "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1), () => process.exit(1))"]
# No shell and no npm in between, so `docker stop` reaches the bot, which ends within 8 of Docker's 10 seconds.
ENTRYPOINT ["asteria-bot"]
