#!/usr/bin/env node

// src/cli/code-cache.ts
var import_node_fs = require("node:fs");
var import_node_path = require("node:path");
var import_node_vm = require("node:vm");
function requireCached(bundle) {
  const folder = cacheFolder(process.env);
  const command = process.argv.slice(2).find((arg) => !arg.startsWith("-")) ?? "help";
  if (!folder || !/^[a-z-]{1,20}$/.test(command)) return bundle.require((0, import_node_path.join)(bundle.folder, "index.js"));
  const stamp = Buffer.from(`${bundle.id} ${process.version} ${process.arch}
`);
  const load = (id) => {
    if (!id.startsWith("./")) return bundle.require(id);
    const filename = (0, import_node_path.join)(bundle.folder, id);
    const cacheFile = (0, import_node_path.join)(folder, command, `${id}.cache`);
    const cachedData = readCache(cacheFile, stamp);
    const source = `(function(exports,require,module,__filename,__dirname){${(0, import_node_fs.readFileSync)(filename, "utf8")}
})`;
    const script = new import_node_vm.Script(source, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) {
      process.once("exit", (code) => {
        if (code === 0 || code === 8)
          writeCache(cacheFile, Buffer.concat([stamp, script.createCachedData()]));
      });
    }
    const module2 = { exports: {} };
    const wrapper = script.runInThisContext();
    if (typeof wrapper === "function")
      Reflect.apply(wrapper, module2.exports, [module2.exports, load, module2, filename, bundle.folder]);
    return module2.exports;
  };
  process.setMaxListeners(0);
  return load("./index.js");
}
function cacheFolder({
  NODE_DISABLE_COMPILE_CACHE,
  XDG_CACHE_HOME,
  HOME
}) {
  const base = XDG_CACHE_HOME || HOME;
  if (NODE_DISABLE_COMPILE_CACHE || !base || !(0, import_node_path.isAbsolute)(base) || !isPrivate(base)) return void 0;
  return (0, import_node_path.join)(base, XDG_CACHE_HOME ? "" : ".cache", "aicr-actions");
}
function isPrivate(path) {
  try {
    const stats = (0, import_node_fs.statSync)(path, { throwIfNoEntry: false });
    return stats !== void 0 && stats.uid === process.geteuid?.() && (stats.mode & 18) === 0;
  } catch {
    return false;
  }
}
function readCache(file, stamp) {
  if (!isPrivate(file) || !isPrivate((0, import_node_path.dirname)(file))) return void 0;
  try {
    const bytes = (0, import_node_fs.readFileSync)(file);
    return bytes.subarray(0, stamp.length).equals(stamp) ? bytes.subarray(stamp.length) : void 0;
  } catch {
    return void 0;
  }
}
function writeCache(file, bytes) {
  const temporary = `${file}.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    (0, import_node_fs.mkdirSync)((0, import_node_path.dirname)(file), { recursive: true, mode: 448 });
    try {
      (0, import_node_fs.writeFileSync)(temporary, bytes, { flag: "wx", mode: 384 });
      (0, import_node_fs.renameSync)(temporary, file);
    } finally {
      (0, import_node_fs.rmSync)(temporary, { force: true });
    }
  } catch {
  }
}

// <stdin>
requireCached({ folder: __dirname + "/chunks", id: "a80636ba7aedd6fa59cf30b7100d0f3edd291f1506a61d24625aa652fc4fda07", require }).cli();
