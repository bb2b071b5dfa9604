FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/cypher cypher
COPY --from=build /app/migrations migrations
COPY --from=build /app/jobs jobs
RUN ln -s /app/dist/cli/main.js /usr/local/bin/setoff && install -d -o node -g node /data
# The embedded ledger, when DATABASE_URL is not set, must outlive the container.
ENV SETOFF_HOME=/data/setoff
# Every interface of the container. Only what is published can be reached.
ENV SETOFF_HOST=0.0.0.0 SETOFF_PORT=8470
VOLUME /data
USER node
WORKDIR /data
ENTRYPOINT ["setoff"]
EXPOSE 8470
CMD ["serve"]
