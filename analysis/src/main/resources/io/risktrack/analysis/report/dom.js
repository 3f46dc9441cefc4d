'use strict';
// What the other scripts share. Users' text reaches the page only as text nodes.

const COLOURS = ['#1463b8', '#12866f', '#8450c4', '#c2700a', '#0f8fb0', '#b5427f', '#5d7d12', '#6b5b4b'];
const ALARM = '#d1342f';
const INK = '#1c2733';
const SOFT = '#5b6b7b';

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function button(text, label, action) {
  const node = element('button', '', text);
  node.type = 'button';
  node.setAttribute('aria-label', label);
  node.addEventListener('click', action);
  return node;
}

function short(value) {
  if (value == null) return '';
  const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
  return value.toLocaleString('en', digits);
}

function percent(share) {
  return `${(100 * share).toFixed(1)}%`;
}

/** A time in epoch seconds, in UTC. */
function stamp(time, decimals = 0) {
  const whole = Math.floor(time + 1e-6);
  const fraction = decimals ? Math.min(Math.max(time - whole, 0), 1 - 10 ** -decimals).toFixed(decimals).slice(1) : '';
  return new Date(whole * 1000).toISOString().slice(0, 19).replace('T', ' ') + fraction;
}

/** The index of the last of some rising times that is at or before a time, or -1. */
function floorIndex(times, time) {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A column's value at a time, interpolated or, for a chain, held; null outside its times. */
function valueAt(columns, name, time, held = false) {
  const values = columns?.[name];
  const i = values ? floorIndex(columns.t, time) : -1;
  if (i < 0 || time > columns.t.at(-1) || values[i] == null) return null;
  if (held || columns.t[i] === time) return values[i];
  return values[i] + ((values[i + 1] - values[i]) * (time - columns.t[i])) / (columns.t[i + 1] - columns.t[i]);
}
