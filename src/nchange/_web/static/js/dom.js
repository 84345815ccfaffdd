// The page is described as nested values, and the DOM is brought into line with them.
// Text only ever becomes a text node, so a name such as <script> stays a name.

const SVG = "http://www.w3.org/2000/svg";
const describedAs = new WeakMap();

/** An element. `tag` may carry classes, as in "button.primary". Empty children are dropped. */
export function h(tag, props, ...children) {
  const [name, ...classes] = tag.split(".");
  const className = [...classes, props?.class ?? ""].join(" ").trim() || null;
  return { name, props: { ...props, class: className }, children };
}

/** Give the element these children. A node with the same tag and `key` is kept, and so is its focus. */
export function render(parent, children) {
  const wanted = new Map();
  for (const [index, child] of children.flat(Infinity).entries()) {
    if (child || child === 0) wanted.set(`${child.name} ${child.props?.key ?? `#${index}`}`, child);
  }
  const kept = new Map();
  for (const node of [...parent.childNodes]) {
    const key = describedAs.get(node)?.key;
    if (wanted.has(key)) kept.set(key, node);
    else node.remove();
  }
  let next = parent.firstChild;
  for (const [key, child] of wanted) {
    const node = kept.get(key) ?? create(child, parent);
    update(node, child, key);
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function create({ name }, parent) {
  if (!name) return document.createTextNode("");
  const isDrawn = name === "svg" || parent.namespaceURI === SVG;
  return isDrawn ? document.createElementNS(SVG, name) : document.createElement(name);
}

function update(node, child, key) {
  const old = describedAs.get(node)?.props ?? {};
  describedAs.set(node, { key, props: child.props });
  if (!child.name) {
    if (node.data !== String(child)) node.data = child;
    return;
  }
  render(node, child.children);
  for (const name in { ...old, ...child.props }) {
    if (old[name] !== child.props[name]) setProp(node, name, child.props[name], old[name]);
  }
}

function setProp(element, name, value, old) {
  if (name === "key") return;
  if (name.startsWith("on")) {
    element.removeEventListener(name.slice(2), old || null);
    element.addEventListener(name.slice(2), value || null);
  } else if (name === "style") {
    element.style.cssText = value ?? ""; // The content security policy bars the attribute.
  } else if (name === "value") {
    const isBeingTyped = element === document.activeElement && element.value !== String(old);
    if (!isBeingTyped) element.value = value;
  } else if (value === null || value === undefined || (value === false && !name.startsWith("aria-"))) {
    element.removeAttribute(name);
  } else {
    element.setAttribute(name, value);
  }
}
