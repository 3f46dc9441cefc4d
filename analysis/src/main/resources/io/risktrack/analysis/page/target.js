// What the panel says and charts of a target.

const SOLUTION = [
  ['range', 'Range', distance], ['bearing', 'Bearing', direction], ['speed', 'Speed', (value) => amount(value, units.speed)],
  ['course', 'Course', direction], ['cpa', 'Closest approach', distance], ['tcpa', 'Time to it', duration],
];

function ageText({ age, ended, skipped, overdue }, time, clock) {
  if (skipped) return `${clock(time)}, the last that this page has before now`;
  if (ended) return `${clock(time)}. The track has ended`;
  return element('span', overdue ? 'flag' : '', `${clock(time)}, ${duration(age)} ago${overdue ? '. Not heard lately' : ''}`);
}

/** The sensors that have fed a target lately, and those that did only earlier. */
function feeders(target, { picture, time }, row) {
  const { columns, rows } = picture.detectionsOf(target);
  const last = new Map(rows.filter((each) => columns.t[each] <= time).map((each) => [columns.sensor[each], columns.t[each]]));
  const since = Math.max(...last.values()) - lately(target, thinningOf(target));
  const now = whoAt(target.estimates, row).sensors ?? [...last.keys()].filter((name) => last.get(name) >= since);
  return [now, [...last.keys()].filter((name) => !now.includes(name))].map((names) => links('sensor', target.model, names.filter((name) => name !== UNNAMED)));
}

function targetFacts(target, scene, clock) {
  const { estimates: columns, facts, model } = target;
  const { score } = facts;
  const standing = scene.picture.standing(target, scene.time);
  const { row = -1 } = standing ?? {};
  const at = (name) => columns[name]?.[row];
  const { identity, attributes = {} } = whoAt(columns, row);
  const place = placeAt(columns, row);
  const ellipse = covarianceAt(columns, row) && ellipseOf(covarianceAt(columns, row));
  const error = (value) => (columns.x ? distance(value) : short(value));
  const doubts = scene.picture.alertsOf(target).filter((alert) => alert.kind === 'sensor' && isOpen(alert, scene.time)).map(({ name }) => name);
  const pieces = columns.t.filter((time, i) => startsAt(target, i)).length;
  return [
    fact('Identity', at('anonymous') ? element('b', 'flag', 'None, though others have one') : identity),
    ...Object.entries(attributes).map(([key, value]) => fact(key, value)),
    fact('In doubt', doubts.length && element('b', 'flag', `${doubts.join(', ')} disagrees with its other sensors, so it may lie outside its ellipse`)),
    fact('Model', model),
    fact('Estimate of', standing ? ageText(standing, columns.t[row], clock) : `None before ${clock(columns.t[0])}`),
    fact('Place', place && position(place, target.plane === GLOBE)),
    fact('Height', place && amount(at('v:z'), units.height)),
    fact('Course', at('speed') > 0 && direction(at('course'))),
    fact('Speed', amount(at('speed'), units.speed)),
    fact('State', at('label')),
    fact('95% ellipse', ellipse && `${distance(ellipse.major)} by ${distance(ellipse.minor)}, from its centre`),
    fact('Sides', at('sides')?.map(({ probability }) => percent(probability)).join(' and ')),
    ...feeders(target, scene, row).map((sensors, i) => fact(i ? 'Earlier by' : 'Fed by', sensors)),
    fact('Rejects in all', Object.entries(facts.rejects).map(([reason, count]) => `${short(count)} ${reason}`).join(', ')),
    fact('Track', `${clock(columns.t[0])} to ${clock(columns.t.at(-1))}`, pieces > 1 && `, in ${pieces} pieces`),
    fact('Start to end', distance(facts.distance)),
    fact('Nearest truth', facts.associated && score?.name),
    fact('Error', error(at('error'))),
    fact('RMS error', score?.count && `${error(score.rms)}, over ${counted(score.count, 'estimate')}`),
  ];
}

/** The solution from one observer, with its intervals. */
function solution(target, time) {
  const { estimates } = target;
  const row = floorIndex(estimates.t, time);
  const rows = SOLUTION.filter(([name]) => estimates[`o:${name}`]?.[row]).map(([name, label, format]) => [label, ...estimates[`o:${name}`][row].map(format)]);
  return rows.length && element('section', 'solution', element('h3', '', 'From the observer'), table(['', '5%', 'Median', '95%'], rows),
    !estimates['o:range_known'][row] && element('p', 'flag', 'The range is not known yet. It comes mostly from the prior.'));
}

function targetCharts(target, picture) {
  const { estimates: columns, facts } = target;
  const stroke = colourOf(target.name);
  const { rows, times, column } = timeline(columns.t, (row) => startsAt(target, row));
  const chart = (title, unit, values, more) => values.some(Number.isFinite) && { title, unit, times, lines: [{ values, stroke, width: 1.5 }], ...more };
  const along = (other, name) => other?.[name] && rows.map((row) => {
    const i = floorIndex(other.t, columns.t[row]);
    return other.t[i] === columns.t[row] ? other[name][i] ?? null : null;
  });
  // On a ring, each value is drawn on the turn nearest to the last, so nothing jumps at the seam.
  const unwound = (values, ring) => {
    let last = null;
    return values.map((value) => (value == null ? null : (last = nearest(value, last, ring))));
  };

  /** A quantity with its band, its smoothed and true values, and what was measured of a chain. */
  const component = (title, unit, name, { ring = facts.circumference, sigmas = column(columns[`s:${name.replace('v:', '')}`]), ...more } = {}) => {
    const values = unwound(column(columns[name]), ring);
    const beside = [
      ['Smoothed', along(facts.smoothed, name), { stroke: INK, width: 1 }],
      ['Truth, dashed', column(columns[`true:${name}`]), { stroke: INK, dash: [3, 3] }],
      ['Measured', columns.p && along(measured(picture.detectionsOf(target), name), name), { stroke: '#8fa0b066' }],
    ].filter(([, other]) => other?.some(Number.isFinite));
    const band = banded(values, sigmas);
    const legend = [...(band ? [['With its 95% band', stroke]] : []), ...beside.map(([text, , style]) => [text, style.stroke.slice(0, 7)])];
    const lines = beside.map(([, other, style]) => ({ ...style, values: other.map((value, i) => nearest(value, values[i], ring)) }));
    return chart(title, unit, values, { lines: [{ values, stroke, width: 1.5 }, ...lines], band, legend: legend.length ? legend : null, settles: !columns.p, ...more });
  };

  const degrees = (axis) => ({
    ring: axis === 'x' ? 360 : 0,
    read: (value) => `${nearest(value, 0, 360).toFixed(5)}°`,
    sigmas: column(columns[`s:${axis}`]).map((sigma, i) => sigma && sigma / 111200 / (axis === 'x' ? Math.cos(columns.y[rows[i]] * RADIAN) : 1)),
  });
  const point = (index) => column(columns['o:range']).map((points) => points?.[index] ?? null);
  const majors = rows.map((row) => covarianceAt(columns, row) && ellipseOf(covarianceAt(columns, row)).major);
  const tall = columns.x && columns['v:z'];
  const names = Object.keys(columns).filter((name) => name.startsWith('v:') && !(tall && name === 'v:z'));
  return [
    tall && component('Height', units.height, 'v:z'),
    component('Speed', units.speed, 'speed'),
    component('Course', DEGREES, 'course', { ring: 360, read: direction, steps: [0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 45, 90, 180, 360, 3600, 36000], tick: (value) => direction(value).replace('.0', '') }),
    chart('Range from the observer', units.far, point(1), { band: [point(0), point(2)], legend: [['With its 5% and 95% points', stroke]], zero: true }),
    costChart(times, column(columns.cost), column(columns.filter_cost)),
    chart('Error', columns.x ? METRES : PLAIN, column(columns.error), { zero: true, settles: !columns.p }),
    chart('Reach of the 95% ellipse', METRES, majors, { zero: true, settles: true }),
    columns.p && probabilityChart(times, column(columns.p), column(columns.label)),
    ...(target.plane === GLOBE
      ? [component('Latitude', DEGREES, 'y', degrees('y')), component('Longitude', DEGREES, 'x', degrees('x'))]
      : [component('x', METRES, 'x'), component('y', METRES, 'y')]),
    ...names.map((name) => component(name.slice(2), columns.x ? unitOf(name.slice(2)) : PLAIN, name)),
  ].filter(Boolean);
}

function measured({ columns, rows }, name) {
  return columns[name] && { t: rows.map((row) => columns.t[row]), [name]: rows.map((row) => columns[name][row]) };
}

/** Where the constraint overrides an estimate, its cost stays below zero, and the filter's own does not. */
function costChart(times, costs, own) {
  const overridden = own.some(Number.isFinite);
  const lines = [
    { values: own.map((cost, i) => cost ?? costs[i]), stroke: INK, width: 1.4 },
    { values: times.map(() => 0), stroke: ALARM, dash: [5, 3] },
    ...(overridden ? [{ values: own.map((cost, i) => (cost == null ? null : costs[i])), stroke: AMBER }] : []),
  ];
  const legend = [["Of the filter's own estimate", INK], ['Above zero breaks the constraint', ALARM], ...(overridden ? [['Of the override', AMBER]] : [])];
  return costs.some(Number.isFinite) && { title: 'Worst-case cost', unit: PLAIN, times, lines, legend };
}

/** A few states are lines. Many are a picture, with a row for each. */
function probabilityChart(times, probabilities, emitted) {
  const labels = [...new Set(probabilities.flatMap((all) => Object.keys(all ?? {})))];
  const of = (all, label) => all && (Object.hasOwn(all, label) ? all[label] : 0);
  const read = (value, i) => `${emitted[i]}: ${percent(of(probabilities[i], emitted[i]))}`;
  if (labels.length <= COLOURS.length) {
    const lines = labels.map((label, i) => ({ values: probabilities.map((all) => of(all, label)), stroke: COLOURS[i] }));
    return { title: 'Probability', unit: PLAIN, times, lines, read, range: [0, 1.02], legend: labels.map((label, i) => [label, COLOURS[i]]) };
  }
  const numbered = labels.every((label) => /^\d+$/.test(label));
  const rowOf = new Map(labels.map((label, i) => [label, numbered ? Number(label) : i]));
  const backdrop = (ink, x, y) => times.forEach((time, i) => {
    for (const [label, probability] of x(times[i + 1] ?? time) > x(time) ? Object.entries(probabilities[i] ?? {}) : []) {
      const row = rowOf.get(label);
      ink.fillStyle = `rgba(20, 99, 184, ${Math.sqrt(probability)})`;
      ink.fillRect(x(time), y(row + 0.5), Math.max(1, x(times[i + 1]) - x(time)), Math.max(1.5, y(row - 0.5) - y(row + 0.5)));
    }
  });
  const lines = [{ values: emitted.map((label) => rowOf.get(label) ?? null), stroke: 'transparent' }];
  const range = [Math.min(...rowOf.values()) - 1, Math.max(...rowOf.values()) + 1];
  return { title: 'Probability of the likeliest states, by number', unit: PLAIN, times, lines, read, range, backdrop, height: 200 };
}
