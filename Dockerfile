FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN node scripts/build.js
# The compiler is an optional peer of @colyseus/schema, and would stay.
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund && rm -rf node_modules/typescript node_modules/@typescript

FROM node:24-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/maps maps
COPY --from=build /app/dist dist
# A new volume takes its owner from the folder that it covers.
RUN mkdir /data && chown node:node /data
USER node
ENV NODE_ENV=production WRAPWORLD_HOST=0.0.0.0 WRAPWORLD_DATA_DIR=/data
VOLUME /data
EXPOSE 2567
HEALTHCHECK --interval=5s --timeout=4s --start-period=20s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.WRAPWORLD_PORT || process.env.PORT || 2567}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
# No shell and no npm stand between the engine's SIGTERM and the drain.
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]
