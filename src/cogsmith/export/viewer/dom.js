// Building elements. Strings only ever become text nodes, so users' text stays text.

/** `make("button.quiet", {onclick, title}, "Fit")`. False and null attributes and children are left out. */
export function make(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  fill(element, ...children);
  return element;
}

/** An element of a picture. Given an `element`, only its attributes are set. */
export function makeSvg(tag, attributes = {}, element = document.createElementNS("http://www.w3.org/2000/svg", tag)) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(2).filter((child) => child || child === 0));
}

/** Like `fill`, but only what differs is changed, which leaves less to lay out. The children must have no listeners. */
export function refill(element, ...children) {
  const fresh = element.cloneNode(false);
  fill(fresh, ...children);
  match(element, fresh);
}

function match(node, fresh) {
  if (node.isEqualNode(fresh)) return;
  if (node.nodeType === Node.TEXT_NODE && fresh.nodeType === Node.TEXT_NODE) {
    node.data = fresh.data;
  } else if (node.nodeName !== fresh.nodeName) {
    node.replaceWith(fresh);
  } else {
    for (const name of node.getAttributeNames()) if (!fresh.hasAttribute(name)) node.removeAttribute(name);
    for (const { name, value } of fresh.attributes) if (node.getAttribute(name) !== value) node.setAttribute(name, value);
    const [own, wanted] = [[...node.childNodes], [...fresh.childNodes]];
    if (own.length !== wanted.length) return node.replaceChildren(...wanted);
    for (const [index, child] of own.entries()) match(child, wanted[index]);
  }
}

/** Run `work` once the coming frame is painted. */
export const afterPaint = (work) => requestAnimationFrame(() => requestAnimationFrame(work));

const ICONS = {
  play: "M5 3v10l8-5z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  pass: "M4 8.5l2.7 2.7L12 5.3",
  warn: "M8 4v5M8 12v.01",
  fail: "M5 5l6 6M11 5l-6 6",
  undo: "M5.5 3L2.5 6l3 3M2.5 6H10a3.5 3.5 0 010 7H7",
  redo: "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 000 7h3",
};

export function icon(name) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  svg.setAttribute("class", "cog-icon");
  svg.appendChild(document.createElementNS(svg.namespaceURI, "path")).setAttribute("d", ICONS[name]);
  return svg;
}

export const iconButton = (name, label, onclick) =>
  make("button.cog-icon-button", { type: "button", title: label, "aria-label": label, onclick }, icon(name));

/** Run a classic script, such as plotly. */
export function loadScript(src) {
  return new Promise((onload, reject) => {
    const onerror = () => reject(new Error("its library did not load"));
    document.head.append(make("script", { src, onload, onerror }));
  });
}

export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
