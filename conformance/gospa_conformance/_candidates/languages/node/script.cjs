// The part of a script that a function needs, without the experiment around it.
"use strict";
const { compileFunction } = require("vm");
const { codeOf } = require("./describing.cjs");

const DECLARED = /^(?:export\s+)?(?:default\s+)?(?:async\s+)?(?:function\*?|class|const|let|var)\s+([\w$]+)/;
const FUNCTION = /^(?:export\s+)?(?:default\s+)?(?:(?:async\s+)?function|class|\w+\s+[\w$]+\s*=\s*(?:async\s*)?(?:function|class|(?:\((?!\()[^]*?\)|[\w$]+)\s*=>))/;
const LINK = /^(?:import\b|export\s*[{*]|export\s+default\b|(?:module\.)?exports\b|[^=;]*=\s*require\()|^[^(]*\([^{]*\)\s*\{?\s*module\.exports\b/;
const SETTING = /^(?:Object\.(?:assign|define\w+|freeze)\(|(?:globalThis|global|\w+\.prototype)\.[\w$]+\s*=)/;
const LOCAL = /(?:\b(?:const|let|var)\s+|[(,]\s*(?=[\w$]+[^()]*\)\s*(?:\{|=>)))([\w$]+)/g;
const wordsOf = (code) => code.match(/(?<![\w$])(?<![^.]\.)[A-Za-z_$][\w$]*/g) ?? [];

function isWhole(text) {
  const plain = text.replace(/^(?:import\b[^]*["']|export\s*\{[^]*\}.*|export\s+(?:default\b)?)/, "");
  try {
    return Boolean(compileFunction(`async () => {${plain.replaceAll("import.meta", "meta")}\n}`));
  } catch {
    return false;
  }
}

// A statement begins at the left margin, and ends where it parses.
function statementsOf(source) {
  const texts = [];
  for (const piece of source.split(/(?<=\n)(?=[\w$/([;])(?!else\b|catch\b|finally\b)/))
    texts.push(texts.length && !isWhole(texts.at(-1)) ? texts.pop() + piece : piece);
  return texts.map((text) => {
    const code = codeOf(text).trim();
    const isFunction = FUNCTION.test(code) || /^[\w$.]+\s*=\s*(?:async\s+)?function\b/.test(code);
    const pattern = code.match(/^(?:const|let|var)\s+([[{][^=]*)=/)?.[1];
    const others = isFunction ? [] : Array.from(code.matchAll(/,\s*([\w$]+)\s*=(?![=>])/g), (m) => m[1]);
    const binds = DECLARED.test(code) ? [code.match(DECLARED)[1], ...others] : wordsOf(pattern ?? "");
    const locals = isFunction ? Array.from(code.matchAll(LOCAL), (match) => match[1]) : [];
    return { text, code, isFunction, binds, uses: wordsOf(code).filter((word) => !locals.includes(word)) };
  });
}

// The names that a statement uses, those that the functions among them use, and so on.
function reach(statement, statements) {
  const names = new Set(statement.uses);
  for (const name of names)
    for (const other of statements)
      if (other.isFunction && other.binds.includes(name)) other.uses.forEach((used) => names.add(used));
  return names;
}

// The source without the statements that do work which the function does not need; and those.
function withoutExperiment(source, wanted) {
  const statements = statementsOf(source);
  const declared = statements.filter((one) => one.isFunction).flatMap((one) => one.binds);
  const name = wanted.split(".")[0];
  const roots = declared.filter((one) => (name ? one === name : /ospa/i.test(one)));
  const variables = statements.filter((one) => !one.isFunction).flatMap((one) => one.binds);
  const needed = new Set(roots);
  const isNeeded = (one) => {
    if (LINK.test(one.code) || SETTING.test(one.code)) return true;
    if (one.isFunction) return (one.binds.length ? one.binds : one.uses).some((n) => needed.has(n));
    if (/^[\w$]+\.[\w$.]+\s*=/.test(one.code) && needed.has(one.uses[0])) return true;
    const names = [...reach(one, statements)];
    if (names.some((used) => roots.includes(used))) return false;
    return (one.binds.length ? one.binds : names.filter((n) => variables.includes(n))).some((n) => needed.has(n));
  };
  for (let size = 0; size < needed.size; ) {
    size = needed.size;
    for (const one of statements.filter(isNeeded)) one.uses.forEach((used) => needed.add(used));
  }
  const isLeft = (one) => !one.isFunction && !isNeeded(one) && !/^if\s*\(require\.main/.test(one.code);
  const left = roots.length ? statements.filter(isLeft) : [];
  if (!left.some((one) => one.code.includes("("))) return { source, left: [] };
  const texts = statements.map((one) => (left.includes(one) ? one.text.replace(/./g, "") : one.text));
  return { source: texts.join(""), left: left.flatMap((one) => one.binds) };
}

module.exports = { withoutExperiment };
