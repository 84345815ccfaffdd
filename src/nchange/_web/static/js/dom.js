// The page is described as nested values, and the DOM is brought into line with them.
// Text only ever becomes a text node, so a name such as <script> stays a name.

const SVG = "http://www.w3.org/2000/svg";

/** For each node of the DOM, its key and the description that it was last made to match. */
const drawn = new WeakMap();

/** By name, each description that `remembered` has made, and its inputs. */
const memory = new Map();

class Description {
  constructor(name, props, children) {
    Object.assign(this, { name, props, children });
  }
}

/**
 * Describe an element, as `h("button.primary", { onclick }, "Plan")`. The props may be left out.
 *
 * They are attributes, listeners (`on…`) and a `key`. `class` may be a list. In that list and
 * among the children, anything false is dropped, so `condition && child` shows a child or nothing.
 */
export function h(tag, ...rest) {
  const [name, ...classes] = tag.split(".");
  const props = rest[0]?.constructor === Object ? rest.shift() : {};
  const className = classes.concat(props.class).filter(Boolean).join(" ") || null;
  return new Description(name, { ...props, class: className }, rest);
}

/**
 * The description last made under this name, if the inputs are as they were, or else a new one.
 * The inputs must be plain data, and hold all that `describe` reads.
 */
export function remembered(name, inputs, describe) {
  const last = memory.get(name);
  const isAsBefore = last?.inputs.every((input, at) => isEqual(input, inputs[at]));
  const description = isAsBefore ? last.description : describe();
  memory.set(name, { inputs, description });
  return description;
}

function isEqual(one, other) {
  return one === other || JSON.stringify(one) === JSON.stringify(other);
}

/** Give an element these children. A node with the same tag and key is kept, with its focus. */
export function render(parent, children) {
  const wanted = new Map();
  for (const [index, child] of children.flat(Infinity).entries()) {
    if (child || child === 0) wanted.set(`${child.name} ${child.props?.key ?? `#${index}`}`, child);
  }
  const kept = new Map();
  for (const node of [...parent.childNodes]) {
    const key = drawn.get(node)?.key;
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
  const isDrawing = name === "svg" || parent.namespaceURI === SVG;
  return isDrawing ? document.createElementNS(SVG, name) : document.createElement(name);
}

/** The very same description as last time costs nothing, which keeps a large grid quick. */
function update(node, description, key) {
  const old = drawn.get(node)?.description;
  if (old === description) return;
  drawn.set(node, { key, description });
  if (!(description instanceof Description)) {
    node.data = description;
    return;
  }
  render(node, description.children);
  for (const name in { ...old?.props, ...description.props }) {
    const [value, oldValue] = [description.props[name], old?.props[name]];
    if (value !== oldValue && name !== "key") setProp(node, name, value, oldValue);
  }
}

function setProp(element, name, value, oldValue) {
  const isAbsent = (value ?? null) === null || (value === false && !name.startsWith("aria-"));
  if (name.startsWith("on")) {
    element.removeEventListener(name.slice(2), oldValue || null);
    element.addEventListener(name.slice(2), value || null);
  } else if (name === "style") {
    element.style.cssText = value ?? ""; // The content security policy bars the attribute.
  } else if (name === "value") {
    const isBeingTyped = element === document.activeElement && element.value !== String(oldValue);
    if (!isBeingTyped) element.value = value;
  } else if (isAbsent) {
    element.removeAttribute(name);
  } else {
    element.setAttribute(name, value);
  }
}

/** A style that sets CSS variables: `{ day: "26px" }` gives `--day: 26px`. */
export function variables(values) {
  const declarations = Object.entries(values).map(([name, value]) => `--${name}: ${value}`);
  return declarations.join("; ");
}
