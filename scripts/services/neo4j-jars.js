import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { outputOf, runOrThrow } from "./processes.js";

/** The last line of Neo4j that runs on Java 17. */
const NEO4J_VERSION = "5.26.30";

const JARS = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "setoff", `neo4j-${NEO4J_VERSION}`);
const COPY_DEPENDENCIES = "org.apache.maven.plugins:maven-dependency-plugin:2.8:copy-dependencies";
const PROJECT = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>setoff</groupId><artifactId>neo4j-jars</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>${NEO4J_VERSION}</version></dependency>
  </dependencies>
</project>`;

export function missingForJars() {
  return existsSync(JARS) || outputOf("mvn", ["--version"]) !== null ? [] : ["Maven"];
}

/** The folder of Neo4j's jars, fetched by Maven the first time. It appears whole or not at all. */
export function neo4jJars() {
  if (existsSync(JARS)) return JARS;
  console.error(`Fetching Neo4j ${NEO4J_VERSION} with Maven into ${JARS}`);
  mkdirSync(dirname(JARS), { recursive: true });
  const folder = mkdtempSync(`${JARS}-`);
  try {
    writeFileSync(join(folder, "pom.xml"), PROJECT);
    const options = ["--batch-mode", "--quiet", "-DincludeScope=runtime", "-DoutputDirectory=jars"];
    runOrThrow("mvn", [...options, COPY_DEPENDENCIES], { cwd: folder });
    if (!existsSync(JARS)) renameSync(join(folder, "jars"), JARS);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return JARS;
}
