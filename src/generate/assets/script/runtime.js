var __d_same = (value) => value, __d_changed = __d_same, __d_meta = {}, __d_started = [];
var __d_require = typeof require == "function" ? require : (name) => {
  throw Error(`${name} is not in the bundle`);
};
var __d_export = (target, getters) => {
  Object.defineProperty(target, "__esModule", { value: true });
  for (var name in getters) Object.defineProperty(target, name, { get: getters[name], enumerable: true });
};
var __d_copy = (target, source, except) => {
  if (Object(source) !== source) return target;
  for (let name of Object.getOwnPropertyNames(source)) {
    if (name === except || Object.getOwnPropertyDescriptor(target, name)) continue;
    var { enumerable } = Object.getOwnPropertyDescriptor(source, name);
    Object.defineProperty(target, name, { get: () => source[name], enumerable });
  }
  return target;
};
var __d_namespace = (exports) => {
  var target = exports == null ? {} : Object.create(Object.getPrototypeOf(exports));
  if (!exports || !exports.__esModule) Object.defineProperty(target, "default", { value: exports, enumerable: true });
  return __d_copy(target, exports);
};
var __d_load = (id) => {
  var [body, namespace] = __d_modules[id], module = __d_started[id];
  if (!module) {
    module = __d_started[id] = { exports: namespace || {} };
    if (namespace) module.done = body();
    else body.call(module.exports, module.exports, module);
  }
  return module.exports;
};
var __d_import = (id) => {
  var isNew = !__d_started[id], exports = __d_load(id), keep = __d_modules[id][2];
  if (keep && !__d_started[id].done) keep(__d_started[id].done = __d_namespace(exports));
  if (isNew && !keep) return __d_started[id].done;
};
var __d_later = (id, namespace) => Promise.resolve(id).then(__d_import).then(namespace);
