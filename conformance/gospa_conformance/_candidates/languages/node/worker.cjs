// Loads a JavaScript candidate and calls it on request. Its arguments are the file and the name.
// A request has the source text of the arguments. Replies are lines of JSON.
"use strict";
const { basename } = require("path");
const { load } = require("./loading.cjs");
const { offersOf } = require("./describing.cjs");

const [file, wanted] = process.argv.splice(2);
const requests = require("readline").createInterface({ input: process.stdin });
const lines = requests[Symbol.asyncIterator]();
const write = process.stdout.write.bind(process.stdout);

// The candidate gets streams of its own, so nothing that it prints or reads is part of a reply.
process.stdout.write = process.stderr.write.bind(process.stderr);
Object.defineProperty(process, "stdin", { value: require("stream").Readable.from([]) });

// As JSON, but with NaN and Infinity, and with typed arrays, maps and sets as lists.
function json(value, depth = 0) {
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  if (typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
  if (typeof value !== "object" || value === null || depth > 6) return "null";
  const inner = (entry) => json(entry, depth + 1);
  if (value instanceof Map && value.size && [...value.keys()].every((key) => typeof key === "string"))
    value = Object.fromEntries(value);
  if (Symbol.iterator in value) return `[${Array.from(value, inner)}]`;
  const fields = fieldsOf(value);
  if (fields.length && fields.every(([key]) => /^\d+$/.test(key)))
    return inner(fields.map(([key, entry]) => [Number(key), entry]));
  return `{${fields.map(([key, entry]) => `${JSON.stringify(key)}:${inner(entry)}`)}}`;
}

function fieldsOf(object) {
  const inherited = Object.getOwnPropertyDescriptors(Object.getPrototypeOf(object) ?? {});
  const getters = Object.keys(inherited).filter((key) => inherited[key].get && key[0] !== "_");
  return [...Object.keys(object), ...getters].flatMap((key) => {
    try {
      return typeof object[key] === "function" ? [] : [[key, object[key]]];
    } catch {
      return []; // A component may exist only for some parameters.
    }
  });
}

function explain(error) {
  const line = String(error?.stack).split(`${basename(file)}:`)[1]?.match(/^\d+/);
  return String(error).split("\nRequire stack")[0].slice(0, 500) + (line ? ` (${basename(file)}, line ${line[0]})` : "");
}

// JavaScript reads an absent field as undefined and carries on, so the reading is written down.
let absent = new Set();
const watcher = (prototype) =>
  new Proxy(prototype, {
    get(target, key, receiver) {
      if (typeof key === "string" && /^[a-z]/i.test(key) && !(key in target)) absent.add(key);
      return Reflect.get(target, key, receiver);
    },
  });
const watchers = [watcher(Object.prototype), watcher(Array.prototype)];

function watchFirstPoints(values) {
  for (const set of values.flatMap((v) => (v?.constructor === Object ? Object.values(v) : [v])))
    if (Array.isArray(set) && set[0] && typeof set[0] === "object")
      Object.setPrototypeOf(set[0], watchers[Number(Array.isArray(set[0]))]);
  return values;
}

let kept = {};
async function call(module, { name, method, built, called, attributes }, given, buildWith) {
  let callee = module.lookUp(name);
  if (built !== null) {
    // A user would keep an instance for many calls, unless it was built from the sets.
    if (kept.built !== built || !called) kept = { built, instance: new callee(...buildWith) };
    callee = Object.assign(kept.instance, attributes);
    if (!method) return callee;
  }
  return method ? callee[method](...given) : callee.apply(module.main, given);
}

async function answer(module, request) {
  const values = (text) => watchFirstPoints(new Function(`return [${text ?? ""}]`)());
  const [given, buildWith] = [values(request.called), values(request.built)];
  const before = json(given);
  absent = new Set();
  let result;
  try {
    result = await call(module, request, given, buildWith);
  } catch (error) {
    if (/MODULE_NOT_FOUND/.test(error?.code)) return { obstacle: explain(error) };
    const cause = module.failure ? `loading it gave ${explain(module.failure)}` : "its experiment was not run";
    if (module.isForWantOfLoading(error)) return { obstacle: `${explain(error)}, since ${cause}` };
    if (/unsupported|not ?implemented/i.test(`${error?.name} ${error?.code}`))
      return { unsupported: String(error.message || error) };
    return { error: explain(error), wants_objects: absent.size > 0 };
  }
  return { result, absent_fields: [...absent], modified: json(given) !== before };
}

async function serve() {
  const send = (id, reply) => write(`\n${json({ id, ...reply })}\n`);
  let module;
  try {
    module = await load(file, wanted);
    const offers = offersOf(module, wanted);
    const exports = Object.fromEntries(offers.map(({ name }) => [name, module.exportOf(name)]));
    const failure = module.failure && explain(module.failure);
    send(0, { result: { offers, exports, failure, is_part: module.isPart } });
  } catch (error) {
    return send(0, { error: explain(module?.failure ?? error) });
  }
  for await (const line of lines) {
    const request = JSON.parse(line);
    try {
      send(request.id, await answer(module, request));
    } catch (error) {
      // The candidate's own errors never get here.
      send(request.id, { obstacle: `our worker failed to pass on a call or its result: ${error}` });
    }
  }
}

serve();
