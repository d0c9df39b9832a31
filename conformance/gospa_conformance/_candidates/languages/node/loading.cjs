// Loads a file in either module system, so that what it does not export can be reached too.
"use strict";
const fs = require("fs");
const Module = require("module");
const { dirname } = require("path");
const { pathToFileURL } = require("url");

const PEEPHOLE = "\n;globalThis.gospaPeephole = (gospaName) => eval(gospaName);";
const DECLARATION = /^(?:export\s+)?(?:default\s+)?(?:async\s+)?(?:function|class|const|let|var)\s+([\w$]+)/gm;

function asCommonJs(file, source) {
  const module = new Module(file);
  Object.assign(module, { filename: file, paths: Module._nodeModulePaths(dirname(file)) });
  module._compile(source + PEEPHOLE, file);
  return { default: module.exports };
}

// Whatever package.json says: a .js file that does not parse as CommonJS is a module.
function asModule(file, source) {
  const url = pathToFileURL(file).href;
  const loaded = JSON.stringify({ format: "module", source: source + PEEPHOLE, shortCircuit: true });
  const hook = `export const load = (url, context, next) =>
    url === ${JSON.stringify(url)} ? ${loaded} : next(url, context);`;
  Module.register?.(`data:text/javascript,${encodeURIComponent(hook)}`);
  return import(url);
}

function parsesAsCommonJs(source) {
  try {
    require("vm").compileFunction(source.replace(/^#!/, "//"));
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

async function load(file) {
  const source = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  const isCommonJs = file.endsWith(".cjs") || (!file.endsWith(".mjs") && parsesAsCommonJs(source));
  const exported = isCommonJs ? asCommonJs(file, source) : await asModule(file, source);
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
  const names = [...found.keys()].filter((name) => typeof lookUp(name) === "function");
  const isFirst = (name) => names.find((other) => lookUp(other) === lookUp(name)) === name;
  return { lookUp, exportOf: (name) => found.get(name).path, names: names.filter(isFirst) };
}

module.exports = { load };
