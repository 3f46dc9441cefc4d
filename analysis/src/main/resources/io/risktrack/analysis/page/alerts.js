// Alerts in words.

function kindOf({ kind, cause }) {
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
  const row = link({ ...subjectOf(alert), alert: alert.id }, `row ${alert.kind}${isOpen(alert, time) ? ' open' : ''}`,
    element('b', '', nameOf(alert)), ` ${kindOf(alert)}`,
    element('small', '', accountOf(alert).what), element('small', '', `${span} · model: ${alert.model}`));
  if (alert.id === picked) row.setAttribute('aria-current', 'true');
  return element('li', '', row);
}

/** What happened, when, and how much. */
function story(alert, clock) {
  const { from, until, change, cost, targets, model } = alert;
  const { what, why } = accountOf(alert);
  const cleared = until == null ? 'It has not cleared.' : `Cleared at ${clock(until)}, after ${duration(until - from)}: ${why}.`;
  const sizes = change?.velocity + change?.place > 0 && [amount(change.velocity, units.speed), distance(change.place)];
  return element('div', 'story',
    element('p', '', element('b', '', `${kindOf(alert)}. `), what),
    element('p', '', `${alert.kind === 'track' ? 'At' : 'Raised at'} ${stamp(from)} UTC. `, alert.kind !== 'track' && cleared),
    sizes && element('p', '', `It left what its model expected by ${sizes[0]} and ${sizes[1]}.`),
    alert.kind === 'constraint' && cost != null && element('p', '', `Its filter's own worst-case cost reached ${short(cost, THREE_DIGITS)}.`),
    targets.length && element('p', '', links('target', model, targets)),
    link({ time: from }, 'link', 'Go to its start'));
}
