// Text reaches the page only through `setText`, so it is never read as markup.

export const byId = (id) => document.getElementById(id);

export const fromTemplate = (id) => byId(id).content.firstElementChild.cloneNode(true);

/** Leaves text that is the same alone, and so keeps what the user has selected in it. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Makes `elements` the children of `parent`. If they already are, focus and drags go on. */
export function setChildren(parent, elements) {
  for (const child of [...parent.children]) {
    if (!elements.includes(child)) child.remove();
  }
  elements.forEach((element, index) => {
    if (parent.children[index] !== element) parent.insertBefore(element, parent.children[index]);
  });
}
