// The plan view: a canvas at true scale, with pan and zoom.

const LAYERS = [
  ['tracks', 'Tracks', '━', COLOURS[0]],
  ['smoothed', 'Smoothed', '━', INK],
  ['ellipses', '95% ellipses', '○', COLOURS[0]],
  ['measurements', 'Measurements', '•', '#8fa0b0'],
  ['bearings', 'Bearing lines', '╱', '#c2700a'],
  ['sensors', 'Sensors', '▲', INK],
  ['truth', 'Truth', '┅', INK],
  ['alerts', 'Alerts', '◆', ALARM],
];

class Plan {
  constructor(replay, page) {
    this.replay = replay;
    this.page = page;
    this.canvas = element('canvas');
    this.canvas.setAttribute('aria-label', 'Plan view');
    this.shown = new Set(LAYERS.map(([layer]) => layer));
    const layers = LAYERS.filter(([layer]) => layer !== 'smoothed' || replay.targets.some((target) => target.smoothed));
    const zoom = element('div', 'zoom',
      button('+', 'Zoom in', () => this.zoom(1.5)),
      button('−', 'Zoom out', () => this.zoom(1 / 1.5)),
      button('Target', 'Fit the target', () => this.fit([replay.find(page.key)].filter(Boolean))),
      button('All', 'Fit everything', () => this.fit()));
    this.node = element('section', 'card plan', element('h3', '', 'Plan view'),
      element('div', 'view', this.canvas, zoom), element('div', 'layers', ...layers.map((layer) => this.toggle(...layer))));
    this.listen();
    new ResizeObserver(() => (page.view.moved ? this.draw() : this.fit())).observe(this.canvas);
  }

  toggle(layer, label, symbol, colour) {
    const box = Object.assign(element('input'), { type: 'checkbox', checked: true });
    box.addEventListener('change', () => {
      this.shown[box.checked ? 'add' : 'delete'](layer);
      this.draw();
    });
    const key = element('i', '', symbol);
    key.style.color = colour;
    return element('label', '', box, key, label);
  }

  listen() {
    let dragged = null;
    this.canvas.addEventListener('pointerdown', (event) => {
      dragged = { x: event.clientX, y: event.clientY, far: 0 };
      this.canvas.setPointerCapture(event.pointerId);
    });
    this.canvas.addEventListener('pointermove', (event) => {
      if (!dragged) return;
      const { x, y, scale } = this.page.view;
      const [dx, dy] = [event.clientX - dragged.x, event.clientY - dragged.y];
      dragged = { x: event.clientX, y: event.clientY, far: dragged.far + Math.hypot(dx, dy) };
      this.page.look({ x: x - dx / scale, y: y + dy / scale, scale, moved: true });
    });
    this.canvas.addEventListener('pointerup', (event) => {
      if (dragged?.far < 4) this.pick(event.offsetX, event.offsetY);
      dragged = null;
    });
    this.canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, event.offsetX - this.canvas.clientWidth / 2, event.offsetY - this.canvas.clientHeight / 2);
    }, { passive: false });
  }

  /** Zooms about a point, given in pixels from the middle. */
  zoom(factor, right = 0, down = 0) {
    const { x, y, scale } = this.page.view;
    const shift = (1 - 1 / factor) / scale;
    this.page.look({ x: x + right * shift, y: y - down * shift, scale: scale * factor, moved: true });
  }

  /** Shows some targets whole or, with none given, all the tracks and sensors. */
  fit(some) {
    const xs = [];
    const ys = [];
    for (const target of some ?? this.replay.targets) {
      for (const columns of [target.estimates, target.truth]) {
        columns?.['v:x']?.forEach((x, i) => xs.push(x) && ys.push(columns['v:y'][i]));
      }
    }
    // The first guesses of a track that starts from one bearing can be far off.
    const span = (values, sensors) => {
      const sorted = Float64Array.from(values).sort();
      const cut = Math.floor(0.004 * sorted.length);
      return [Math.min(sorted[cut], ...sensors), Math.max(sorted.at(-1 - cut), ...sensors)];
    };
    if (!xs.length) return;
    const sensors = some ? [] : [...this.replay.sensors.values()].slice(0, 100).flatMap((path) => [path[0], path.at(-1)]);
    const [west, east] = span(xs, sensors.map((place) => place.x));
    const [south, north] = span(ys, sensors.map((place) => place.y));
    const scale = 0.82 * Math.min(this.canvas.clientWidth / (east - west + 10), this.canvas.clientHeight / (north - south + 10));
    this.page.look({ x: (west + east) / 2, y: (south + north) / 2, scale, moved: Boolean(some) });
  }

  /** Brings the chosen target into view, if it is not. */
  reveal() {
    const columns = this.replay.find(this.page.key)?.estimates;
    const [x, y] = ['v:x', 'v:y'].map((name) => valueAt(columns, name, this.page.time));
    const [across, down] = this.pixel(x, y);
    if (x != null && !(across > 0 && down > 0 && across < this.canvas.clientWidth && down < this.canvas.clientHeight)) {
      this.page.look({ ...this.page.view, x, y, moved: true });
    }
  }

  pixel(x, y) {
    const view = this.page.view;
    return [this.width / 2 + (x - view.x) * view.scale, this.height / 2 - (y - view.y) * view.scale];
  }

  pick(across, down) {
    let nearest = { distance: 14 };
    for (const target of this.replay.targets) {
      target.estimates?.['v:x']?.forEach((x, i) => {
        const [a, d] = this.pixel(x, target.estimates['v:y'][i]);
        const distance = Math.hypot(a - across, d - down);
        if (distance < nearest.distance && target.estimates.t[i] <= this.page.time) nearest = { distance, target };
      });
    }
    if (nearest.target) this.page.select(nearest.target.key);
  }

  draw() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const pen = (this.pen = prepare(this.canvas));
    if (!(this.page.view.scale > 0)) return;
    const pixel = this.pixel.bind(this);
    drawLand(pen, this.replay.land, pixel);
    drawGrid(pen, this.page.view, pixel);
    const chosen = this.replay.find(this.page.key);
    const paint = (layer, draw) => {
      for (const target of this.shown.has(layer) ? this.replay.targets : []) {
        pen.save();
        draw.call(this, target, target === chosen);
        pen.restore();
      }
    };
    paint('measurements', this.points);
    paint('bearings', this.bearings);
    paint('truth', this.truth);
    paint('tracks', this.track);
    paint('smoothed', this.smoothed);
    paint('ellipses', this.ellipse);
    if (this.shown.has('alerts')) this.alerts();
    if (this.shown.has('sensors')) this.sensors();
  }

  path(columns, until) {
    this.pen.beginPath();
    for (let i = 0; i <= until; i++) this.pen.lineTo(...this.pixel(columns['v:x'][i], columns['v:y'][i]));
    this.pen.stroke();
  }

  points({ measurements: columns }, chosen) {
    this.pen.fillStyle = chosen ? '#62778c' : '#a9b8c6';
    for (let i = columns ? floorIndex(columns.t, this.page.time) : -1; i >= 0; i--) {
      const place = placeOf(columns, i);
      if (place) {
        const [across, down] = this.pixel(...place);
        this.pen.fillRect(across - 1, down - 1, 2, 2);
      }
    }
  }

  /** The latest bearing from each sensor, for the chosen target and for raw detections. */
  bearings({ measurements: columns, name }, chosen) {
    if (!columns?.['v:bearing'] || !columns.sensor || !(chosen || name === '')) return;
    const latest = new Map();
    const last = floorIndex(columns.t, this.page.time);
    Object.assign(this.pen, { strokeStyle: '#c2700a', globalAlpha: chosen ? 0.7 : 0.2 });
    for (let i = last; i >= 0 && i > last - 200; i--) {
      if (columns['v:range']?.[i] != null || columns['v:bearing'][i] == null || latest.get(columns.sensor[i]) > columns.t[i]) continue;
      latest.set(columns.sensor[i], columns.t[i]);
      const [across, down] = this.pixel(columns['v:sensor_x'][i], columns['v:sensor_y'][i]);
      const length = Math.hypot(across, down) + this.width + this.height;
      for (const bearing of [columns['v:bearing'][i], columns['v:ambiguous_bearing']?.[i]].filter((value) => value != null)) {
        this.pen.beginPath();
        this.pen.moveTo(across, down);
        this.pen.lineTo(across + length * Math.sin((bearing * Math.PI) / 180), down - length * Math.cos((bearing * Math.PI) / 180));
        this.pen.stroke();
      }
    }
  }

  truth({ truth: columns }, chosen) {
    if (!columns?.['v:x']) return;
    Object.assign(this.pen, { strokeStyle: INK, globalAlpha: chosen ? 0.9 : 0.45 });
    this.pen.setLineDash([3, 3]);
    this.path(columns, floorIndex(columns.t, this.page.time));
  }

  /** The index of a target's estimate now, or -1 if its track has not begun or is over. */
  current(columns) {
    const grace = (this.page.end - this.page.start) / 50;
    return columns?.['v:x'] && this.page.time <= columns.t.at(-1) + grace ? floorIndex(columns.t, this.page.time) : -1;
  }

  track({ estimates: columns, colour, name }, chosen) {
    if (!columns?.['v:x']) return;
    const { pen } = this;
    Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: chosen ? 2.6 : 1.3, globalAlpha: chosen ? 1 : 0.7 });
    this.path(columns, floorIndex(columns.t, this.page.time));
    const now = this.current(columns);
    if (now >= 0) {
      drawTarget(pen, this.pixel(columns['v:x'][now], columns['v:y'][now]), chosen || this.replay.targets.length <= 30 ? name : null, colour, chosen);
    }
  }

  smoothed({ smoothed: columns }, chosen) {
    if (!columns?.['v:x']) return;
    Object.assign(this.pen, { strokeStyle: INK, lineWidth: chosen ? 1.5 : 0.8, globalAlpha: chosen ? 1 : 0.7 });
    this.path(columns, floorIndex(columns.t, this.page.time));
  }

  ellipse({ estimates: columns, colour }) {
    const now = this.current(columns);
    if (now < 0 || !columns['s:x']) return;
    const covariance = [columns['s:x'][now] ** 2, columns.xy[now], columns['s:y'][now] ** 2];
    drawEllipse(this.pen, this.pixel(columns['v:x'][now], columns['v:y'][now]), covariance, this.page.view.scale, colour);
  }

  alerts() {
    Object.assign(this.pen, { fillStyle: ALARM, strokeStyle: '#fff', lineWidth: 2 });
    // In a crowd, one mark stands for all the alerts near it.
    const marked = new Set();
    for (const alert of this.replay.alerts) {
      if (alert.t > this.page.time) break;
      const cell = alert.place && this.pixel(...alert.place).reduce((code, pixels) => 4096 * code + (pixels >> 3), 0);
      if (alert.place && !marked.has(cell)) {
        marked.add(cell);
        drawSymbol(this.pen, this.pixel(...alert.place), DIAMOND);
      }
    }
  }

  sensors() {
    Object.assign(this.pen, { fillStyle: INK, strokeStyle: SOFT, lineWidth: 1 });
    const labelled = new Map();
    for (const [name, path] of this.replay.sensors) {
      const past = path.filter((place, i) => i === 0 || place.t <= this.page.time);
      this.pen.beginPath();
      past.forEach((place) => this.pen.lineTo(...this.pixel(place.x, place.y)));
      this.pen.stroke();
      const [across, down] = this.pixel(past.at(-1).x, past.at(-1).y);
      drawSymbol(this.pen, [across, down], TRIANGLE);
      const cell = `${across >> 4} ${down >> 4}`;
      labelled.set(cell, (labelled.get(cell) ?? -1) + 1);
      this.pen.fillText(name, across + 9, down + 4 + 12 * labelled.get(cell));
    }
  }
}

/** Where a measurement points, if it does so at one place. */
function placeOf(columns, i) {
  if (columns['v:x']?.[i] != null) return [columns['v:x'][i], columns['v:y']?.[i]];
  const slant = columns['v:range']?.[i];
  if (slant == null || columns['v:bearing']?.[i] == null || !columns['v:sensor_x']) return null;
  const range = slant * Math.cos(((columns['v:elevation']?.[i] ?? 0) * Math.PI) / 180);
  const bearing = (columns['v:bearing'][i] * Math.PI) / 180;
  return [columns['v:sensor_x'][i] + range * Math.sin(bearing), columns['v:sensor_y'][i] + range * Math.cos(bearing)];
}
