// What the panel says and charts of a sensor.

function offsetNames({ offsets }) {
  return Object.keys(offsets).filter((name) => name.startsWith('v:')).map((name) => name.slice(2));
}

/** Each learnt offset in words, and how many of its sigmas it is from none. */
function offsetsAt(sensor, time) {
  const row = floorIndex(sensor.offsets.t, time);
  return offsetNames(sensor).filter((name) => sensor.offsets[`v:${name}`][row] != null).map((name) => {
    const [value, sigma] = ['v:', 's:'].map((kind) => sensor.offsets[kind + name][row]);
    return { name, text: `${value ? amount(value, unitOf(name)) : 'not learnt yet,'} ± ${amount(1.96 * sigma, unitOf(name))}`, sigmas: Math.abs(value) / sigma || 0 };
  });
}

function coverageText({ nearest: inner, farthest, start, width } = {}) {
  const range = farthest == null ? inner > 0 && `beyond ${distance(inner)}` : `${inner > 0 ? `from ${distance(inner)} ` : ''}out to ${distance(farthest)}`;
  const sector = width < 360 && `${direction(start)} to ${direction(start + width)}`;
  return [range, sector].filter(Boolean).join(', ') || 'The model states none';
}

function sensorFacts(sensor, { picture, time, live }, clock) {
  const { model } = sensor;
  const place = sensorPlace(sensor, time);
  const { columns, rows } = picture.detectionsOf(sensor);
  const past = rows.filter((row) => columns.t[row] <= time);
  const tracks = [...new Set(past.map((row) => columns.track?.[row]).filter((name) => name != null))];
  const none = live && 'None are read. Only those that go through association are on a topic, and only if --config names topics.assignments.';
  return [
    fact('Model', model),
    fact('Place', place && position(place, sensor.plane === GLOBE)),
    fact('Coverage', place && coverageText(sensor.coverage)),
    ...offsetsAt(sensor, time).map(({ name, text }) => fact(`Offset: ${name}`, `${text}, at 95%`)),
    fact('Detections', past.length ? `The last at ${clock(columns.t[past.at(-1)])}` : !rows.length && none),
    fact('Has fed', links('target', model, tracks)),
  ];
}

function sensorCharts(sensor) {
  return offsetNames(sensor).map((name) => {
    const { times, column } = timeline(sensor.offsets.t);
    const values = column(sensor.offsets[`v:${name}`]);
    return {
      title: `Learnt offset in ${name}`,
      unit: unitOf(name),
      times,
      lines: [{ values, stroke: COLOURS[0], width: 1.5 }],
      band: banded(values, column(sensor.offsets[`s:${name}`])),
      legend: [['With its 95% band. The sensor reads the truth plus this', SOFT]],
      zero: true,
      height: 130,
    };
  });
}
