// The summary's figures, and the tables of alerts, rejects and scores.

const PAGE = 200;

const SCORES = [
  ['rms', 'RMS error', short], ['p99', '99th percentile', short], ['inside_95', 'Truth in the 95% ellipse', percent],
  ['accuracy', 'Right labels', percent], ['gospa', 'GOSPA', short], ['held', 'Time held', percent],
  ['gospa_localisation', 'GOSPA: localisation', short], ['gospa_missed', 'GOSPA: missed', short], ['gospa_false', 'GOSPA: false', short],
  ['ghosts', 'Ghost time', percent], ['switches', 'Identity switches', short], ['count', 'Estimates scored', short],
];

function figures({ summary, alerts }) {
  const rejected = Object.values(summary.rejected).reduce((sum, count) => sum + count, 0);
  const all = [
    ['Targets', short(summary.targets)], ['Estimates', short(summary.estimates)],
    ['Alerts raised', short(alerts.filter((alert) => alert.status === 'raised').length)], ['Rejects', short(rejected)],
    ...(summary.clutter ? [['Clutter', short(summary.clutter)]] : []),
    ...SCORES.slice(0, 6).filter(([key]) => summary.score?.[key] != null).map(([key, label, format]) => [label, format(summary.score[key])]),
  ];
  return element('div', 'figures', ...all.map(([label, value]) => element('div', 'figure', element('b', '', value), label)));
}

/** A card with a table, a page at a time. `decorate` may add to each row. */
function table(title, headings, items, cells, decorate) {
  const card = element('section', `card ${title.toLowerCase()}`, element('h3', '', title));
  if (!items.length) {
    card.append(element('p', 'quiet', 'None.'));
    return card;
  }
  const body = element('tbody');
  const place = element('span');
  let first = 0;
  const turn = (pages) => {
    if (first + pages * PAGE < items.length) first = Math.max(0, first + pages * PAGE);
    place.textContent = `${short(first + 1)} to ${short(Math.min(first + PAGE, items.length))} of ${short(items.length)}`;
    body.replaceChildren(...items.slice(first, first + PAGE).map((item) => {
      const row = element('tr', '', ...cells(item).map((cell) => element('td', '', cell ?? '')));
      decorate?.(row, item);
      return row;
    }));
  };
  turn(0);
  const head = element('thead', '', element('tr', '', ...headings.map((heading) => element('th', '', heading))));
  card.append(element('div', 'scroll', element('table', '', head, body)));
  if (items.length > PAGE) {
    card.append(element('div', 'pager', button('‹', 'Earlier', () => turn(-1)), button('›', 'Later', () => turn(1)), place));
  }
  return card;
}

/** All the alerts or, on request, the chosen target's. Returns the node and a way to refresh it. */
function alertTable(replay, page) {
  const only = Object.assign(element('input'), { type: 'checkbox' });
  const holder = element('div');
  const refresh = () => {
    const card = table('Alerts', ['Time (UTC)', 'Target', 'Status', 'Kind', 'Cost or peak', 'Seconds', 'Message'],
      only.checked ? replay.alerts.filter((alert) => alert.key === page.key) : replay.alerts,
      (alert) => [stamp(alert.t, page.decimals), page.label(alert.key), alert.status, alert.sensor ? `sensor ${alert.sensor}` : alert.kind,
        short(alert.cost), short(alert.duration), alert.message],
      (row, alert) => {
        row.className = alert.status;
        row.tabIndex = 0;
        row.addEventListener('click', () => page.visit(alert));
        row.addEventListener('keydown', (event) => event.key === 'Enter' && page.visit(alert));
      });
    if (replay.alerts.length) card.append(element('label', 'layers', only, 'Only the chosen target. Click a row to go to its moment.'));
    holder.replaceChildren(card);
  };
  only.addEventListener('change', refresh);
  refresh();
  return { node: holder, update: () => only.checked && refresh() };
}

/** The sensors that were blamed, the most blamed first. */
function sensorTable({ alerts }, page) {
  const sensors = new Map();
  for (const { sensor, status, key, t } of alerts) {
    if (!sensor || status !== 'raised') continue;
    if (!sensors.has(sensor)) sensors.set(sensor, { sensor, count: 0, targets: new Set(), first: t });
    const entry = sensors.get(sensor);
    entry.count += 1;
    entry.targets.add(key);
    entry.first = Math.min(entry.first, t);
  }
  if (!sensors.size) return '';
  return table('Sensors', ['Sensor that disagrees', 'Alerts', 'Targets', 'First (UTC)'], [...sensors.values()].sort((a, b) => b.count - a.count),
    ({ sensor, count, targets, first }) => [sensor, short(count), short(targets.size), stamp(first, page.decimals)]);
}

function rejectTable({ rejects }) {
  return table('Rejects', ['Reason', 'Source', 'Message', 'Record'], rejects,
    ({ reason, source, message, record }) => [reason, `${source.file.split('/').pop()}:${source.line ?? source.offset}`, message, record]);
}

function scoreTable({ summary }) {
  const models = Object.entries(summary.models).filter(([, model]) => model.score);
  const rows = SCORES.filter(([key]) => models.some(([, model]) => model.score[key] != null));
  if (!rows.length) return '';
  return table('Scores', ['Against the truth', ...models.map(([name]) => name)], rows,
    ([key, label, format]) => [label, ...models.map(([, { score }]) => (score[key] == null ? '' : format(score[key])))]);
}
