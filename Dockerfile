FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE /app/NOTICE.md ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/data data
COPY --from=build /app/templates templates
COPY --from=build /app/sample sample
RUN install -d -o node -g node /data
USER node
# Beyond loopback the server will not start without IFC_GRAPHQL_TOKEN, or --anonymous.
ENV IFC_GRAPHQL_HOST=0.0.0.0 IFC_GRAPHQL_PORT=4000
EXPOSE 4000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.IFC_GRAPHQL_PORT}/health`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli/main.js"]
# The cache goes to /data/.ifc-graphql-cache, unless IFC_GRAPHQL_CACHE names another folder.
CMD ["serve", "--data", "/data"]
