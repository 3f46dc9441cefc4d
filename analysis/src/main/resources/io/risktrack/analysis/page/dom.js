'use strict';
// How the page is built. Users' text reaches it only as text nodes and attributes' values.

/** Red and amber are kept for alerts and for targets with no identity. */
const COLOURS = ['#1463b8', '#12866f', '#8450c4', '#0f8fb0', '#b5427f', '#5d7d12', '#6b5b4b', '#2b3f91', '#2f9e44', '#c04fd0', '#00616b'];
const ALARM = '#d1342f';
const AMBER = '#c2700a';
const INK = '#1c2733';
const SOFT = '#566575';
const CLUTTER = '#a9b4bf';

const byId = (id) => document.getElementById(id);

/** A name has the same colour in every view of it. */
function colourOf(name) {
  let hash = 0;
  for (let i = 0; i < name.length; i++) hash = (31 * hash + name.charCodeAt(i)) % 1000003;
  return COLOURS[hash % COLOURS.length];
}

/** A child that is null, false or empty is left out. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter(Boolean));
  return node;
}

function coloured(node, colour) {
  node.style.color = colour;
  return node;
}

function button(text, label, action) {
  const node = element('button', '', text);
  node.setAttribute('aria-label', label);
  node.addEventListener('click', action);
  return node;
}

/** A button that holds where it leads as data, so that one that looks the same is the same. */
function link(destination, className, ...children) {
  const node = element('button', className, ...children);
  node.dataset.go = JSON.stringify(destination);
  return node;
}

/** Links to the first few of some targets or sensors of a model. */
function links(kind, model, names) {
  const one = (name) => coloured(link({ kind, model, name }, 'link', name), kind === 'target' ? colourOf(name) : '');
  return names.length && element('span', 'links', ...names.slice(0, 24).map(one), names.length > 24 && `and ${short(names.length - 24)} more`);
}

/** The second click of a double-click is ignored, since the first may have moved the links. */
function onLinks(root, go) {
  root.addEventListener('click', (event) => {
    const destination = event.target.closest('[data-go]')?.dataset.go;
    if (destination && event.detail < 2) go(JSON.parse(destination));
  });
}

/** Gives a node these children. Those that it has already stay, and so does the focus. */
function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) && document.activeElement.dataset.go;
  const old = new Map([...parent.children].map((child) => [child.outerHTML, child]));
  const wanted = children.filter(Boolean).map((child) => {
    const same = old.get(child.outerHTML);
    old.delete(child.outerHTML);
    return same ?? child;
  });
  const staying = new Set(wanted);
  [...parent.children].forEach((child) => staying.has(child) || child.remove());
  wanted.forEach((child, i) => parent.children[i] === child || parent.insertBefore(child, parent.children[i] ?? null));
  if (focused && !parent.contains(document.activeElement)) {
    [...parent.querySelectorAll('[data-go]')].find((node) => node.dataset.go === focused)?.focus({ preventScroll: true });
  }
}

/** One entry of a list of facts, unless it has no value. */
function fact(term, ...value) {
  return value.some(Boolean) && element('div', '', element('dt', '', term), element('dd', '', ...value));
}

function table(headings, rows) {
  const row = (tag, cells) => element('tr', '', ...cells.map((cell) => element(tag, '', cell)));
  return element('table', '', element('thead', '', row('th', headings)), element('tbody', '', ...rows.map((cells) => row('td', cells))));
}
