// The signatures of what a file offers, read from the source text of its functions.
"use strict";

const STRINGS_AND_COMMENTS = /(["'`])(?:\\.|(?!\1)[^\\])*\1|\/\/.*|\/\*[^]*?\*\//g;
const codeOf = (thing) => String(thing).replace(STRINGS_AND_COMMENTS, (_, quote) => (quote ? "0" : " "));

// The comma-separated entries of the bracket that opens at `start`.
function entries(code, start) {
  const found = [""];
  let depth = 0;
  for (const character of code.slice(start + 1)) {
    depth += "([{".includes(character) - ")]}".includes(character);
    if (depth < 0) break;
    if (character === "," && depth === 0) found.push("");
    else found[found.length - 1] += character;
  }
  return found.map((entry) => entry.trim()).filter(Boolean);
}

const keysOf = (code, start) => entries(code, start).flatMap((entry) => entry.match(/^[\w$]+/) ?? []);

function parameter(text, position, code) {
  if (text.startsWith("...")) return { name: "rest", kind: "VAR_POSITIONAL", required: false };
  const required = !/^[\w$]+\s*=|[}\]]\s*=[^]*$/.test(text);
  if (text.startsWith("{")) return { name: position, required, fields: keysOf(text, 0) };
  const name = text.match(/^[\w$]+/)?.[0] ?? position;
  const word = `(?:(?<![\\w$.])|this\\.)${name.replaceAll("$", "\\$")}`;
  const all = (pattern) => [...code.matchAll(new RegExp(pattern, "g"))];
  const read = all(`${word}\\??\\.([\\w$]+)(?![\\w$(])`).map((match) => match[1]);
  const unpacked = all(`\\{[^{};]*\\}\\s*=\\s*${word}(?![\\w$.[])`).flatMap((match) => keysOf(match[0], 0));
  const is_function = all(`${word}\\s*\\(`).length > 0;
  return { name, required, is_function, fields: [...new Set([...read, ...unpacked])] };
}

function parameters(code, start, label) {
  const single = code.match(/^(?:async\s+)?([\w$]+)\s*=>/);
  const texts = single ? [single[1]] : entries(code, start);
  const named = (k) => (texts.filter((text) => text[0] === "{").length > 1 ? label + k : label);
  return texts.map((text, k) => parameter(text, named(k + 1), code));
}

function ofFunction(thing) {
  const code = codeOf(thing);
  if (code.includes("[native code]")) return { declared: [parameter("...")] };
  const returned = [...code.matchAll(/\breturn\s*\[/g)].pop();
  const outputs = returned ? entries(code, returned.index + returned[0].length - 1) : [];
  return {
    declared: parameters(code, code.indexOf("("), "options"),
    code,
    outputs: outputs.map((text) => (/^[\w$]+$/.test(text) ? text : "")),
  };
}

function constructorOf(owner) {
  const code = codeOf(owner);
  const start = code.startsWith("class") ? code.match(/\bconstructor\s*\(/) : code.match(/\(/);
  if (start) return parameters(code, start.index + start[0].length - 1, "settings");
  const parent = Object.getPrototypeOf(owner);
  return parent === Function.prototype ? [] : constructorOf(parent);
}

function methodsOf(object) {
  if (!object || object === Object.prototype || object === Function.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([key, { value }]) => typeof value === "function" && !/^(_|constructor$)/.test(key))
    .map(([key]) => key);
  return [...new Set([...own, ...methodsOf(Object.getPrototypeOf(object))])];
}

// An object's functions, and a class's static ones, are methods that need no instance.
function offersOfOne(name, thing) {
  const statics = methodsOf(thing).map((method) => ({ name, method, ...ofFunction(thing[method]) }));
  if (typeof thing !== "function") return statics;
  const isClass = /^class\b/.test(String(thing)) || methodsOf(thing.prototype).length > 0;
  if (!isClass) return [{ name, ...ofFunction(thing) }];
  const [constructor, code] = [constructorOf(thing), codeOf(thing)];
  const ofInstance = (method) => ({ name, method, constructor, ...ofFunction(thing.prototype[method]), code });
  return [...methodsOf(thing.prototype).map(ofInstance), ...statics, { name, constructor, declared: [] }];
}

function offersOf(module, wanted) {
  if (!wanted) return module.names.flatMap((name) => offersOfOne(name, module.lookUp(name)));
  const [name, method] = wanted.split(".");
  const thing = module.lookUp(name);
  const all = thing instanceof Object ? offersOfOne(name, thing) : [];
  const offers = all.filter((offer) => !method || offer.method === method);
  if (offers.length) return offers;
  const there = all.length ? all.map((offer) => offer.method).filter(Boolean) : module.names;
  throw `no function '${wanted}'; there are: ${there.join(", ") || "none"}`;
}

module.exports = { codeOf, offersOf };
