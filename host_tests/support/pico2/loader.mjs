// Node's module hooks. They find rp2350js outside the tree, and apply `PATCHES` as it loads.

import { readFileSync, realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

import { PATCHES } from './patches.mjs';

const PREFIX = 'rp2350js/';
const patchedSources = new Map();
let root;

export function initialize(folder) {
  root = pathToFileURL(`${realpathSync(folder)}/dist/esm/`);
  for (const [file, patches] of Object.entries(PATCHES)) {
    const url = new URL(file, root);
    let source = readFileSync(url, 'utf8');
    for (const { find, put, count = 1 } of patches) {
      const parts = source.split(find);
      if (parts.length - 1 !== count) {
        throw new Error(`rp2350js's ${file} has "${find}" ${parts.length - 1} times, not ${count}`);
      }
      source = parts.join(put);
    }
    patchedSources.set(url.href, source);
  }
}

export function resolve(specifier, context, next) {
  const isCore = specifier.startsWith(PREFIX);
  return next(isCore ? new URL(specifier.slice(PREFIX.length), root).href : specifier, context);
}

export function load(url, context, next) {
  const source = patchedSources.get(url);
  return source ? { format: 'module', source, shortCircuit: true } : next(url, context);
}
