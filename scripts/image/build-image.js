// Follows a Dockerfile without Docker. Each stage is a folder that stands for `/`, and this machine's Node and shell
// stand for the base image. It knows only the instructions that setoff's Dockerfile needs, and refuses the rest.
import { execSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, delimiter, join, posix, relative } from "node:path";
import dockerignore from "@balena/dockerignore";
import { cleanEnvironment } from "../clean-environment.js";

const PROGRAMS = "/usr/local/bin";
const START_OF_ABSOLUTE_PATH = /(?<=^|[\s"'=<>(;&|])\//g;
const NPM_SETTINGS = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };

/** Builds `checkout`'s Dockerfile under `scratch`, and gives its last stage. Nothing else is left there. */
export function buildImage(checkout, scratch) {
  const context = join(scratch, "context");
  copyContext(checkout, context);
  const stages = new Map();
  let stage;
  for (const [instruction, text] of instructionsOf(readFileSync(join(checkout, "Dockerfile"), "utf8"))) {
    if (instruction === "FROM") {
      stage = new Stage(join(scratch, `stage-${stages.size}`));
      stages.set(/ AS (\S+)$/i.exec(text)?.[1] ?? String(stages.size), stage);
    } else if (instruction === "COPY") {
      const [, from, paths] = /^(?:--from=(\S+) )?(.*)$/.exec(text);
      stage.copy(from ? stages.get(from).root : context, paths.split(" "));
    } else stage.follow(instruction, text);
  }
  for (const { root } of stages.values()) if (root !== stage.root) rmSync(root, { recursive: true });
  rmSync(context, { recursive: true });
  return stage;
}

function copyContext(checkout, context) {
  const rules = dockerignore({ ignorecase: false }).add(readFileSync(join(checkout, ".dockerignore"), "utf8"));
  for (const entry of readdirSync(checkout, { recursive: true, withFileTypes: true })) {
    const path = relative(checkout, join(entry.parentPath, entry.name));
    if (!entry.isDirectory() && !rules.ignores(path)) cpSync(join(checkout, path), join(context, path));
  }
}

function instructionsOf(dockerfile) {
  const lines = dockerfile.replace(/^\s*#.*\n/gm, "").replace(/\s*\\\n\s*/g, " ");
  return Array.from(lines.matchAll(/^(\S+) +(.*)$/gm), ([, instruction, text]) => [instruction, text.trim()]);
}

class Stage {
  workdir = "/";
  variables = {};
  volumes = [];
  entrypoint = [];
  command = [];

  constructor(root) {
    this.root = root;
    mkdirSync(this.pathOf(PROGRAMS), { recursive: true });
  }

  /** Where a path of the image is on this machine. */
  pathOf(path) {
    return join(this.root, posix.resolve(this.workdir, path));
  }

  /** The text with each absolute path moved under the stage's folder. */
  rooted(text) {
    return text.replace(START_OF_ABSOLUTE_PATH, () => `${this.root}/`);
  }

  /** For a process that runs in the stage. */
  processOptions(more = {}) {
    const own = Object.entries(this.variables).map(([name, value]) => [name, this.rooted(value)]);
    const PATH = [this.pathOf(PROGRAMS), process.env.PATH].join(delimiter);
    return { cwd: this.pathOf("."), env: cleanEnvironment({ ...Object.fromEntries(own), PATH, ...more }) };
  }

  copy(origin, paths) {
    const target = paths.at(-1);
    for (const path of paths.slice(0, -1)) {
      const source = join(origin, path);
      const isIntoFolder = statSync(source).isFile() && /(^\.|\/)$/.test(target);
      const destination = this.pathOf(isIntoFolder ? posix.join(target, basename(path)) : target);
      cpSync(source, destination, { recursive: true, verbatimSymlinks: true });
    }
  }

  follow(instruction, text) {
    switch (instruction) {
      case "WORKDIR":
        this.workdir = posix.resolve(this.workdir, text);
        mkdirSync(this.pathOf("."), { recursive: true });
        break;
      case "RUN":
        // The base image's user `node` is whoever runs this.
        execSync(this.rooted(text).replace(/ -[og] node\b/g, ""), {
          ...this.processOptions(NPM_SETTINGS),
          stdio: "pipe",
        });
        break;
      case "ENV":
        for (const [, name, value] of text.matchAll(/(\w+)=(\S*)/g)) this.variables[name] = value;
        break;
      case "VOLUME":
        this.volumes.push(text);
        break;
      case "ENTRYPOINT":
        this.entrypoint = JSON.parse(text);
        break;
      case "CMD":
        this.command = JSON.parse(text);
        break;
      case "USER":
      case "EXPOSE":
        break;
      default:
        throw new Error(`The check of the image cannot follow ${instruction}.`);
    }
  }
}
