// Loads a file in either module system, so that what it does not export can be reached too.
"use strict";
const fs = require("fs");
const Module = require("module");
const { dirname } = require("path");
const { pathToFileURL } = require("url");
const { withoutExperiment } = require("./script.cjs");

// It comes first, so that it is there even if the file fails further down.
const PEEPHOLE = "globalThis.gospaPeephole = (gospaName) => eval(gospaName);";
const IMPORT = /^(?:import\s[^"';]*["'][^"']+["']|(?:const|let|var)\s[^;=]*=\s*require\([^)]*\)[.\w]*)/gm;
const DECLARATION = /^(?:export\s+)?(?:default\s+)?(?:async\s+)?(?:function|class|const|let|var)\s+([\w$]+)/gm;

function asCommonJs(file, source) {
  const module = new Module(file);
  Object.assign(module, { filename: file, paths: Module._nodeModulePaths(dirname(file)) });
  const strict = /^\s*["']use strict/m.test(source.slice(0, 2000)) ? '"use strict";' : "";
  module._compile(strict + PEEPHOLE + source, file);
  return { default: module.exports };
}

// Whatever package.json says: a .js file that does not parse as CommonJS is a module.
function asModule(file, source, attempt) {
  const url = pathToFileURL(file).href + (attempt ? `?${attempt}` : "");
  const loaded = JSON.stringify({ format: "module", source: PEEPHOLE + source, shortCircuit: true });
  const hook = `export const load = (url, context, next) =>
    url === ${JSON.stringify(url)} ? ${loaded} : next(url, context);`;
  Module.register?.(`data:text/javascript,${encodeURIComponent(hook)}`);
  return import(url);
}

function parsesAsCommonJs(source) {
  try {
    require("vm").compileFunction(source);
    return true;
  } catch {
    return false;
  }
}

function peep(name) {
  try {
    return /^[\w$]+$/.test(name) && !(name in globalThis) ? globalThis.gospaPeephole(name) : undefined;
  } catch {
    return undefined;
  }
}

// A script may need packages that its function does not, or fail in the experiment at its end.
// `lacking` gets the text of each import that was left out, and `failures` the errors.
async function run(file, source, lacking, failures) {
  const isCommonJs = file.endsWith(".cjs") || (!file.endsWith(".mjs") && parsesAsCommonJs(source));
  const exit = process.exit;
  process.exit = (status) => {
    throw new Error(`it calls process.exit(${status ?? ""})`);
  };
  try {
    return isCommonJs ? asCommonJs(file, source) : await asModule(file, source, failures.length);
  } catch (error) {
    failures.push(error);
    const name = /MODULE_NOT_FOUND/.test(error?.code) && error.message.match(/'([^']+)'/)[1];
    const [statement] = source.match(IMPORT)?.filter((text) => name && text.includes(name)) ?? [];
    if (statement) {
      lacking.push(statement);
      return run(file, source.replace(statement, statement.replace(/./g, "")), lacking, failures);
    }
    if (!globalThis.gospaPeephole) throw error;
    return {};
  } finally {
    process.exit = exit;
  }
}

async function load(file, wanted) {
  const whole = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "").replace(/^#!/, "//");
  const { source, left } = withoutExperiment(whole, wanted);
  const [lacking, failures] = [[], []];
  const exported = await run(file, source, lacking, failures);
  const main = exported.default;

  // For each name, its value and the path to it from the module, or null if it is not exported.
  const found = new Map();
  const add = (name, value, path) => found.has(name) || found.set(name, { value, path });
  for (const [name, value] of Object.entries(exported))
    if (name !== "default") add(name, value, `.${name}`);
  for (const [name, value] of Object.entries(main ?? {})) add(name, value, `.default.${name}`);
  const declared = Array.from(source.matchAll(DECLARATION), (match) => match[1]);
  for (const name of [main?.name, ...declared])
    if (typeof main === "function" && name && (name === main.name || peep(name) === main))
      add(name, main, ".default");
  add("default", main, ".default");
  for (const name of declared) add(name, peep(name), null);

  const lookUp = (name) => found.get(name)?.value;
  const exportOf = (name) => found.get(name).path;
  const all = [...found.keys()].filter((name) => typeof lookUp(name) === "function");
  const distinct = all.filter((name) => all.find((other) => lookUp(other) === lookUp(name)) === name);
  const names = distinct.some(exportOf) ? distinct.filter(exportOf) : distinct;

  // Whether an error comes of a name that the file did not get to define.
  function isForWantOfLoading(error) {
    const name = error instanceof ReferenceError && error.message.match(/^[\w$]+(?= is not)/)?.[0];
    const isLacking = name && [...lacking, ...left].some((text) => text.split(/[^\w$]+/).includes(name));
    const isEarly = /before initialization|undefined|not a function/.test(error?.message);
    return isLacking || (isEarly && failures.length > lacking.length);
  }
  return { lookUp, exportOf, names, main, failure: failures[0], isPart: source !== whole, isForWantOfLoading };
}

module.exports = { load };
