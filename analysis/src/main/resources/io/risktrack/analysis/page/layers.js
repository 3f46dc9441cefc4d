// What is drawn on the map, from the bottom up. A scene has a picture, a time and what is chosen.

/** Of labels, the lowest first. */
const RANK = { chosen: 0, alert: 1, zone: 2, anonymous: 3, note: 4, target: 5, sensor: 6 };

/** With more targets than this in view, only those that stand out are named. */
const MOST_NAMED = 150;

const LAYERS = [
  { name: 'Zones', key: '▱', colour: AMBER, draw: drawZones },
  { name: 'Measurements', key: '•', colour: CLUTTER, draw: drawMeasurements },
  { name: 'Bearings', key: '╱', colour: AMBER, draw: drawBearings },
  { name: 'Truth', key: '┅', colour: INK, draw: drawTruth },
  { name: 'Tracks', key: '━', colour: COLOURS[0], draw: drawTracks },
  { name: 'Smoothed', key: '━', colour: INK, draw: drawSmoothed },
  { name: '95% ellipses', key: '◯', colour: COLOURS[0], draw: drawEllipses },
  { name: 'Sensors', key: '▲', colour: INK, draw: drawSensors },
  { name: 'Where alerts began', key: '◇', colour: ALARM, draw: drawAlerts },
  { name: 'Targets', key: '●', colour: COLOURS[0], draw: drawTargets },
];

/** The marks of targets that have no switch of their own. */
const KEYS = [['●', ALARM, 'Has an open alert'], ['◆', AMBER, 'Has no identity'], ['○', COLOURS[0], 'Not heard lately'], ['▪', SOFT, 'Track has ended']];

/** A track's first fix is looked for in its first seconds, which hold a scan of each sensor. */
const SETTLING = 10;

/**
 * The row from which a track that starts at another is worth a line. One bearing leaves a target anywhere along it,
 * and the move from there to the first fix, which halves the spread, is no motion of the target's.
 */
function firstFix(columns, start, to, breaks) {
  const spread = (row) => Math.hypot(columns['s:x']?.[row] ?? NaN, columns['s:y']?.[row] ?? NaN);
  let fix = start;
  for (let row = start + 1; row <= to && columns.t[row] <= columns.t[start] + SETTLING && !breaks?.(row); row++) {
    if (spread(row) < spread(row - 1) / 2) fix = row;
  }
  return fix;
}

/** The places of some rows, with a null wherever `breaks` says that a row starts afresh. */
function route(columns, from, to, breaks) {
  const places = [];
  for (let row = from; row <= to; row++) {
    if (row === 0 || breaks?.(row)) {
      if (row > from) places.push(null);
      row = firstFix(columns, row, to, breaks);
    }
    places.push(placeAt(columns, row));
  }
  return places;
}

function sensorPlace({ path }, time) {
  return placeAt(path, Math.max(0, floorIndex(path.t, time)));
}

function drawZones(pen, { zones, sensors, time }) {
  for (const { model, shape } of zones) {
    const style = { stroke: AMBER, fill: shape.alert === 'enter' && '#c2700a1a', width: 1.4, dash: shape.alert === 'enter' ? [] : [6, 4] };
    const carrier = sensors.find((sensor) => sensor.model === model && sensor.name === shape.sensor);
    const centre = shape.sensor == null ? shape : carrier && sensorPlace(carrier, time);
    if (shape.rings) {
      pen.paint(style, () => shape.rings.forEach((ring) => pen.traceRings([ring], nearest(ring[0], pen.middle.x, pen.ring) - ring[0])));
    } else if (centre) {
      pen.line(pen.arc(centre, shape.radius), style);
    }
    const edge = shape.rings
      ? shape.rings[0].flatMap((x, i, ring) => (i % 2 ? [] : [{ x, y: ring[i + 1] }]))
      : centre && pen.arc(centre, shape.radius);
    const seen = edge?.map((place) => pen.point(place)).filter((point) => pen.shows(point, -10)) ?? [];
    if (seen.length) pen.label(seen.reduce((top, point) => (point[1] < top[1] ? point : top)), shape.name, AMBER, RANK.zone);
  }
}

function drawMeasurements(pen, { picture, plane, chosen, time }) {
  const dot = (columns, row, side, colour) => {
    const place = columns.t[row] <= time && placeAt(columns, row);
    const point = place && pen.point(place);
    if (point && pen.shows(point)) pen.square(point, side, colour);
  };
  for (const { columns } of picture.detections.filter((each) => each.plane === plane)) {
    columns.x?.forEach((x, row) => dot(columns, row, 2, CLUTTER));
  }
  const { columns, rows } = chosen ? picture.detectionsOf(chosen) : { rows: [] };
  rows.forEach((row) => columns.track?.[row] != null && dot(columns, row, 3, chosen.kind === 'sensor' ? colourOf(columns.track[row]) : INK));
}

/** A target's bearings over its whole track, with each sensor's latest in full; or a sensor's last scan. */
function drawBearings(pen, { picture, chosen, time, standings }) {
  const { columns, rows } = chosen ? picture.detectionsOf(chosen) : { rows: [] };
  const past = rows.filter((row) => columns.t[row] <= time && placeAt(columns, row, 'from_'));
  const ray = (row, metres, style) => {
    const from = placeAt(columns, row, 'from_');
    for (const bearing of [columns.bearing[row], columns.mirror?.[row]].filter(Number.isFinite)) {
      pen.line([0, 0.25, 0.5, 0.75, 1].map((share) => pen.toward(from, bearing, share * metres)), style);
    }
  };
  if (!past.length || (chosen.kind === 'target' && !chosen.estimates.x)) return;
  const latest = (owners) => [...new Map(past.map((row) => [owners?.[row], row])).values()];
  const recent = (row) => columns.t[past.at(-1)] - columns.t[row] <= lately(chosen, thinningOf(chosen));
  if (chosen.kind === 'sensor') {
    const reach = chosen.coverage?.farthest ?? Math.hypot(pen.width, pen.height) / pen.scale(pen.middle);
    past.filter((row) => columns.track?.[row] == null && columns.t[row] === columns.t[past.at(-1)]).forEach((row) => ray(row, reach, { stroke: CLUTTER }));
    latest(columns.track).filter((row) => columns.track?.[row] != null && recent(row))
      .forEach((row) => ray(row, reach, { stroke: colourOf(columns.track[row]), width: 1.3 }));
    return;
  }
  const reach = (row) => {
    const then = Math.max(0, floorIndex(chosen.estimates.t, columns.t[row]));
    const place = chosen.estimates.sides?.[then]?.[0] ?? placeAt(chosen.estimates, then);
    const [from, to] = [pen.point(placeAt(columns, row, 'from_')), pen.point(place)];
    return (1.15 * Math.hypot(from[0] - to[0], from[1] - to[1])) / pen.scale(place);
  };
  // An odd stride does not fall on the same few sensors of each scan.
  const stride = Math.ceil(past.length / 120) | 1;
  past.forEach((row, i) => i % stride || ray(row, reach(row), { stroke: '#c2700a1f' }));
  if (!standings.get(chosen)?.ended) latest(columns.sensor).filter(recent).forEach((row) => ray(row, reach(row), { stroke: '#c2700acc' }));
}

function drawTruth(pen, { truth, chosen, time }) {
  for (const { model, name, columns } of truth) {
    const own = model === chosen?.model && name === chosen.facts?.score?.name;
    const places = route(columns, 0, floorIndex(columns.t, time));
    // Dashes are slow to draw, and lost in a crowd.
    pen.line(places, { stroke: own ? INK : '#1c273355', dash: own || truth.length <= MOST_NAMED ? [3, 3] : [] });
    const head = own && name !== chosen.name && places.at(-1);
    if (head) pen.label(pen.point(head), `${name} (truth)`, INK, RANK.note);
  }
}

function drawTracks(pen, { standings, chosen }) {
  for (const [target, { row }] of standings) {
    if (row === 0 || target === chosen) continue;
    const breaks = target.ends[0] < target.estimates.t[row] ? (i) => startsAt(target, i) : null;
    pen.line(route(target.estimates, 0, row, breaks), { stroke: `${colourOf(target.name)}${chosen ? '77' : 'bb'}`, width: standings.size > 1000 ? 1 : 1.3 });
  }
  if (chosen?.kind !== 'target') return;
  const { estimates, name } = chosen;
  const last = estimates.t.length - 1;
  const breaks = (i) => startsAt(chosen, i);
  pen.line(route(estimates, 0, last, breaks), { stroke: `${colourOf(name)}44`, width: 2.6 });
  pen.line(route(estimates, 0, standings.get(chosen)?.row ?? -1, breaks), { stroke: colourOf(name), width: 2.6 });
  const clock = clockFor(estimates.t[0], estimates.t[last]);
  estimates.t.forEach((time, row) => {
    const [starts, ends] = [breaks(row), row < last ? breaks(row + 1) : chosen.ends.at(-1) >= time];
    const marked = starts ? firstFix(estimates, row, last, breaks) : row;
    const point = (starts || ends) && placeAt(estimates, marked) && pen.point(placeAt(estimates, marked));
    if (!point) return;
    pen.symbol(point, SQUARE, { stroke: colourOf(name), fill: starts ? '#fff' : colourOf(name), width: 1.5 });
    pen.label(point, `${starts ? 'start' : 'end'} ${clock(estimates.t[marked])}`, SOFT, RANK.note);
  });
}

function drawSmoothed(pen, { standings, chosen, time }) {
  for (const target of standings.keys()) {
    const columns = target.facts?.smoothed;
    if (!columns?.x) continue;
    const breaks = (row) => startsAt({ ends: target.ends, estimates: columns }, row);
    pen.line(route(columns, 0, floorIndex(columns.t, time), breaks), { stroke: target === chosen ? INK : '#1c273366', width: target === chosen ? 1.2 : 0.7 });
  }
}

/** An estimate with two sides lies between them, so each has its own ellipse in its place. */
function drawEllipses(pen, { standings, chosen }) {
  for (const [target, { row, ended }] of standings) {
    const { estimates } = target;
    const [covariance, sides] = [covarianceAt(estimates, row), estimates.sides?.[row]];
    if ((ended && target !== chosen) || !(covariance || sides)) continue;
    const colour = colourOf(target.name);
    for (const side of sides ?? [{ ...placeAt(estimates, row), covariance }]) {
      pen.ellipse(side, side.covariance, colour, estimates.convergence?.[row]);
      if (sides) pen.circle(pen.point(side), 2.5, { fill: colour });
      if (sides && target === chosen) pen.label(pen.point(side), `this side: ${percent(side.probability)}`, colour, RANK.alert);
    }
  }
}

function drawCoverage(pen, place, { nearest: inner, farthest, start, width }) {
  const outer = farthest ?? Math.min(5e6, (2 * Math.hypot(pen.width, pen.height)) / pen.scale(place));
  if (farthest == null && width === 360) return;
  const [rim, hub] = [pen.arc(place, outer, start, width), pen.arc(place, inner, start, width).reverse()];
  pen.line(width < 360 ? [...rim, ...hub, rim[0]] : [...rim, null, ...hub], { stroke: '#1c273366', fill: '#1c27330f' });
}

function drawSensors(pen, { sensors, chosen, time }) {
  for (const sensor of sensors) {
    const place = sensorPlace(sensor, time);
    if (!place) continue;
    const point = pen.point(place);
    const alerting = sensor.alarms.some((alarm) => isOpen(alarm, time));
    const colour = alerting ? ALARM : SOFT;
    if (sensor === chosen && sensor.coverage) drawCoverage(pen, place, sensor.coverage);
    if (sensor.path.t.length > 1) pen.line(route(sensor.path, 0, floorIndex(sensor.path.t, time)), { stroke: SOFT });
    if (!pen.shows(point, 10)) continue;
    if (sensors.length > 1000 && !alerting) pen.square(point, 2, SOFT);
    else pen.symbol(point, TRIANGLE, { fill: colour, stroke: '#fff' });
    if (sensor === chosen) pen.circle(point, 11, { stroke: INK, width: 2 });
    pen.marks.push({ point, thing: sensor });
  }
  const many = pen.marks.length > MOST_NAMED;
  for (const { point, thing } of pen.marks) {
    const alerting = thing.alarms.some((alarm) => isOpen(alarm, time));
    const rank = thing === chosen ? RANK.chosen : alerting ? RANK.alert : RANK.sensor;
    if (rank < RANK.sensor || !many) pen.label(point, thing.name, alerting ? ALARM : SOFT, rank);
  }
}

function drawAlerts(pen, { picture, plane, chosen, alert: picked, time }) {
  // In a crowd, one mark stands for all the alerts near it.
  const marked = new Set();
  for (const alert of picture.alerts) {
    if (alert.plane !== plane || !alert.place || alert.kind === 'track' || (alert.from > time && alert !== picked)) continue;
    const point = pen.point(alert.place);
    if (!pen.shows(point, 200)) continue;
    const cell = (point[0] >> 3) * 4096 + (point[1] >> 3);
    const own = !chosen || isSame(subjectOf(alert), chosen);
    if (own || !marked.has(cell)) pen.symbol(point, DIAMOND, { stroke: own ? ALARM : `${ALARM}77`, width: alert === picked ? 2.5 : 1.2 });
    marked.add(cell);
    if (alert === picked) pen.label(point, 'alert began', ALARM, RANK.alert);
    if (alert.path.length && (alert === picked || isOpen(alert, time))) {
      pen.line(alert.path, { stroke: ALARM, width: 1.8, dash: [5, 3] });
      pen.circle(pen.point(alert.path.at(-1)), 3, { fill: ALARM });
    }
  }
}

function drawTargets(pen, { standings, chosen }) {
  const seen = [...standings].flatMap(([target, standing]) => {
    const place = placeAt(target.estimates, standing.row);
    const point = place && pen.point(place);
    return point && pen.shows(point, 10) ? [{ target, point, ...standing }] : [];
  });
  for (const { target, point, row, ended, overdue, alerting } of seen) {
    const { estimates, crowd = 1 } = target;
    const anonymous = estimates.anonymous?.[row] && !ended;
    const colour = alerting ? ALARM : ended ? SOFT : anonymous ? AMBER : crowd > 1 ? COLOURS[0] : colourOf(target.name);
    const style = overdue ? { stroke: colour, fill: '#fff', width: 1.2 } : { fill: colour };
    if (ended || (seen.length > 1000 && target !== chosen)) {
      // In a crowd, a square's size shows how many it stands for.
      pen.square(point, 3.5 + Math.min(5, Math.log2(crowd) / 2), overdue && !ended && !alerting ? CLUTTER : colour);
    } else {
      // A course means nothing while the speed is within its own error.
      if (!overdue && estimates.speed?.[row] > (estimates['s:vx']?.[row] ?? 0)) drawLeader(pen, point, estimates.course[row], colour);
      if (anonymous) pen.symbol(point, DIAMOND, style);
      else pen.circle(point, 3.5, style);
    }
    if (target === chosen) pen.circle(point, 11, { stroke: INK, width: 2 });
    const rank = target === chosen ? RANK.chosen : alerting ? RANK.alert : anonymous ? RANK.anonymous : RANK.target + (ended ? 2 : 0);
    if (rank <= RANK.anonymous || seen.length <= MOST_NAMED) pen.label(point, titleAt(target, row), colour, rank);
    pen.marks.push({ point, thing: target });
  }
}

/** A short line that shows a course. */
function drawLeader(pen, [across, down], course, colour) {
  pen.paint({ stroke: colour, width: 1.4 }, () => {
    pen.ink.moveTo(across, down);
    pen.ink.lineTo(across + 12 * Math.sin(course * RADIAN), down - 12 * Math.cos(course * RADIAN));
  });
}
