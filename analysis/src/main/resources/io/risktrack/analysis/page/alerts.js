// Alerts in words.

function kindOf({ kind, cause }) {
  if (kind === 'breakdown') return 'breakdown of its filter';
  return kind === 'track' ? `track ${cause}` : cause && cause !== kind ? `${kind}: ${cause}` : kind;
}

function nameOf({ name, title }) {
  return title && title !== name ? `${title} (${name})` : name;
}

/** A constraint's clearing tells of its whole event, before a semicolon and the reason that it cleared. */
function accountOf({ kind, message, ending, targets, name }) {
  const split = kind === 'constraint' ? ending.lastIndexOf('; ') : -1;
  if (split > 0) return { what: ending.slice(0, split), why: ending.slice(split + 2) };
  return { what: targets.length > 1 ? `${name} disagrees with the other sensors about ${counted(targets.length, 'target')}` : message, why: ending };
}

function alertRow(alert, { time, clock, picked }) {
  const span = alert.kind === 'track' ? clock(alert.from) : alert.until == null ? `since ${clock(alert.from)}` : `${clock(alert.from)} to ${clock(alert.until)}`;
  const row = link({ ...subjectOf(alert), alert: alert.id }, `row ${alert.kind}${isOpen(alert, time) ? ' open' : alert.from > time ? ' later' : ''}`,
    element('b', '', nameOf(alert)), ` ${kindOf(alert)}`,
    element('small', '', accountOf(alert).what), element('small', '', `${span} · model: ${alert.model}`));
  if (alert.id === picked) row.setAttribute('aria-current', 'true');
  return element('li', '', row);
}

/** Whether the target's estimates did cross, while a zone's alert was open. */
function crossingOf(alert, { chosen, zones, sensors }, clock) {
  const { shape } = zones.find((zone) => zone.model === alert.model && zone.shape.name === alert.zone) ?? {};
  const carrier = sensors.find(({ model, name }) => model === alert.model && name === shape?.sensor);
  const { estimates } = chosen ?? {};
  if (!shape || !estimates || estimates.t[0] > alert.from || (shape.sensor != null && !carrier?.path.x)) return '';
  const isInside = (place, time) => {
    if (shape.rings) return shape.rings.filter((ring) => encloses(ring, place)).length % 2 === 1;
    const { x, y } = carrier ? sensorPlace(carrier, time) : shape;
    return (alert.plane === GLOBE ? L.CRS.Earth : L.CRS.Simple).distance(L.latLng(y, x), L.latLng(place.y, place.x)) <= shape.radius;
  };
  const beyond = estimates.t.filter((time, row) => isOpen(alert, time) && isInside(placeAt(estimates, row), time) === (shape.alert === 'enter'));
  const side = shape.alert === 'enter' ? 'inside' : 'outside';
  return beyond.length ? `It was ${side} at ${clock(beyond[0])}, and last at ${clock(beyond.at(-1))}.` : `None of its estimates on this page is ${side}.`;
}

/** By the number of the ring's edges that lie east of the place. */
function encloses(ring, { x, y }) {
  let inside = false;
  for (let i = 2; i < ring.length; i += 2) {
    const [x0, y0, x1, y1] = ring.slice(i - 2, i + 2);
    if ((y0 > y) !== (y1 > y) && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) inside = !inside;
  }
  return inside;
}

/** What happened, when, and how much. */
function story(alert, scene, clock) {
  const { from, until, change, cost, targets, model } = alert;
  const { what, why } = accountOf(alert);
  const cleared = until == null ? (scene.live ? 'It has not cleared.' : 'It does not clear in this replay.') : `Cleared at ${clock(until)}, after ${duration(until - from)}: ${why}.`;
  const sizes = change?.velocity + change?.place > 0 && [amount(change.velocity, units.speed), distance(change.place)];
  return element('div', 'story',
    element('p', '', element('b', '', `${kindOf(alert)}. `), what),
    element('p', '', `${alert.kind === 'track' ? 'At' : 'Raised at'} ${stamp(from)} UTC. `, alert.kind !== 'track' && cleared),
    alert.kind === 'zone' && element('p', '', crossingOf(alert, scene, clock)),
    sizes && element('p', '', `It left what its model expected by ${sizes[0]} and ${sizes[1]}.`),
    alert.kind === 'constraint' && cost != null && element('p', '', `Its filter's own worst-case cost reached ${short(cost, THREE_DIGITS)}.`),
    targets.length && element('p', '', links('target', model, targets)),
    link({ time: from }, 'link', 'Go to its start'));
}
