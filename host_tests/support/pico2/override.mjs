// Corrections to methods of rp2350js.

/** Throws unless `object` has each method, as a correction to it would then do nothing. */
export function requireMethods(object, ...names) {
  for (const name of names) {
    if (typeof object[name] !== 'function') {
      throw new Error(`rp2350js's ${object.constructor.name} has no method ${name} to correct`);
    }
  }
}

/** Replaces the method `name` with `wrap(stock)`, where `stock` is the method as it was. */
export function override(object, name, wrap) {
  requireMethods(object, name);
  object[name] = wrap(object[name].bind(object));
}

/** Calls `action` with the arguments of each call of the method `name`, once that has run. */
export function after(object, name, action) {
  override(object, name, (stock) => (...values) => {
    stock(...values);
    action(...values);
  });
}
