import { readFileSync } from "node:fs";
import { parse as parseEnv } from "dotenv";
import { expect, test } from "vitest";
import { parse } from "yaml";

const read = (file) => readFileSync(file, "utf8");
const { services, volumes } = parse(read("docker-compose.yml"));
const ofAllServices = (key) => Object.values(services).flatMap((service) => service[key] ?? []);

test("every published port is on loopback", () => {
  expect(ofAllServices("ports").length).toBeGreaterThan(0);
  for (const port of ofAllServices("ports")) expect(port).toMatch(/^127\.0\.0\.1:\d+:\d+$/);
});

test("the server listens where its ports are published from", () => {
  expect(read("Dockerfile")).toMatch(/^CMD \["serve"\]$/m);
  for (const port of services.app.ports)
    expect(read("Dockerfile")).toContain(`SETOFF_HOST=0.0.0.0 SETOFF_PORT=${port.split(":")[2]}\n`);
});

test("passwords must be set in .env, and the example suggests none", () => {
  const required = [...read("docker-compose.yml").matchAll(/\$\{(\w+):\?/g)].map(([, name]) => [name, ""]);
  expect(parseEnv(read(".env.example"))).toEqual(Object.fromEntries(required));
  expect(services.app.environment.DATABASE_URL).toContain(`:${services.postgres.environment.POSTGRES_PASSWORD}@`);
  expect(services.neo4j.environment.NEO4J_AUTH).toBe(`neo4j/${services.app.environment.NEO4J_PASSWORD}`);
});

test("the app waits until both servers are healthy, and all data is in named volumes", () => {
  for (const server of ["postgres", "neo4j"]) {
    expect(services.app.depends_on[server]).toEqual({ condition: "service_healthy" });
    expect(services[server].healthcheck.test).toBeDefined();
  }
  expect(ofAllServices("volumes").map((volume) => volume.split(":")[0])).toEqual(Object.keys(volumes));
});

test("the image holds all that the package does, no .env, and does not run as root", () => {
  const [everything, ...exceptions] = read(".dockerignore").match(/^[^#\n].*/gm);
  expect(everything).toBe("*");
  expect(exceptions).not.toContain("!.env");
  for (const folder of JSON.parse(read("package.json")).files) {
    expect(read("Dockerfile")).toContain(`COPY --from=build /app/${folder} ${folder}\n`);
    expect(exceptions).toContain(folder === "dist" ? "!src" : `!${folder}`);
  }
  expect(read("Dockerfile")).toMatch(/^USER node$/m);
});
