// Builds the page from its data, and keeps the time, the target and the view the same everywhere.

class Replay {
  constructor(data) {
    Object.assign(this, data);
    const severalModels = Object.keys(data.summary.models).length > 1;
    const keyOf = (model, name) => JSON.stringify(severalModels ? [name, model] : [name]);
    this.sensors = new Map();
    this.targets.forEach((target, i) => {
      Object.assign(target, { key: keyOf(target.model, target.name), colour: COLOURS[i % COLOURS.length] });
      [target.estimates, target.smoothed, target.measurements, target.truth].filter(Boolean).forEach((columns) => this.date(columns));
      this.addSensors(target.measurements);
    });
    this.sensors.forEach((path) => path.sort((a, b) => a.t - b.t));
    this.byKey = new Map(this.targets.map((target) => [target.key, target]));
    const { t = [], cost = [], duration = [], words } = data.alerts;
    this.alerts = t.map((time, i) => {
      const [model, target, kind, status, sensor, message] = ['model', 'target', 'kind', 'status', 'sensor', 'message'].map((key) => words[data.alerts[key][i]]);
      const alert = { t: time + data.epoch / 1000, key: keyOf(model, target), kind, status, sensor, message, cost: cost[i], duration: duration[i] };
      const place = ['v:x', 'v:y'].map((name) => valueAt(this.find(alert.key)?.estimates, name, alert.t));
      return status === 'raised' && !place.includes(null) ? { ...alert, place } : alert;
    }).sort((a, b) => a.t - b.t);
  }

  /** Makes times absolute, and puts the rows in their order. */
  date(columns) {
    const order = columns.t.map((time, i) => i).sort((a, b) => columns.t[a] - columns.t[b]);
    for (const [name, values] of Object.entries(columns)) columns[name] = order.map((i) => values[i] ?? null);
    columns.t = columns.t.map((time) => time + this.epoch / 1000);
  }

  addSensors(columns) {
    columns?.sensor?.forEach((name, i) => {
      if (name == null) return;
      if (!this.sensors.has(name)) this.sensors.set(name, []);
      const path = this.sensors.get(name);
      const place = { t: columns.t[i], x: columns['v:sensor_x'][i], y: columns['v:sensor_y'][i] };
      if (place.x !== path.at(-1)?.x || place.y !== path.at(-1).y) path.push(place);
    });
  }

  find(key) {
    return this.byKey.get(key);
  }
}

class Page {
  constructor(replays) {
    this.view = {};
    const tracked = replays.flatMap((replay) => replay.targets.filter((target) => target.estimates));
    this.start = Math.min(...tracked.map((target) => target.estimates.t[0]));
    this.end = Math.max(...tracked.map((target) => target.estimates.t.at(-1)));
    if (!tracked.length) this.start = this.end = 0;
    this.time = this.end;
    this.decimals = Math.min(6, Math.max(0, Math.ceil(2 - Math.log10(this.end - this.start || 100))));
    [this.picker, this.slider, this.clock, this.play] = ['target', 'time', 'now', 'play'].map((id) => document.getElementById(id));
    const keys = [...new Set(tracked.map((target) => target.key))];
    keys.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).forEach((key) => this.picker.add(new Option(this.label(key), key)));
    this.panels = replays.map((replay) => this.panel(replay));
    this.picker.addEventListener('change', () => this.select(this.picker.value));
    this.slider.addEventListener('input', () => this.seek(this.start + ((this.end - this.start) * this.slider.value) / this.slider.max));
    this.play.addEventListener('click', () => this.toggle());
    const troubled = replays[0].alerts.find((alert) => alert.status === 'raised' && replays[0].find(alert.key)?.estimates);
    this.select(troubled?.key ?? keys[0]);
    this.seek(this.end);
  }

  label(key) {
    const [name, model] = JSON.parse(key);
    return model == null ? name : `${name} (${model})`;
  }

  panel(replay) {
    const planar = replay.targets.some((target) => target.estimates?.['v:x'] && target.estimates['v:y']);
    const panel = { plan: planar ? new Plan(replay, this) : null, charts: new Charts(replay, this), alerts: alertTable(replay, this) };
    const models = Object.entries(replay.summary.models).map(([name, model]) => `${name} (${model.filter})`).join(', ');
    document.getElementById('replays').append(element('article', 'replay',
      element('div', '', element('h2', '', replay.name), element('p', 'quiet', `Model: ${models}`)),
      figures(replay),
      ...replay.summary.warnings.map((text) => element('p', 'warning', text)),
      replay.thinned.length ? element('p', 'note', `Thinned to keep this file small. ${replay.thinned.join(' ')} Every alert is listed.`) : '',
      element('div', 'pair', panel.plan?.node ?? '', panel.charts.node),
      sensorTable(replay, this),
      panel.alerts.node,
      element('div', 'pair', scoreTable(replay), rejectTable(replay))));
    return panel;
  }

  select(key) {
    this.key = this.picker.value = key;
    for (const { charts, plan, alerts } of this.panels) {
      charts.show();
      plan?.draw();
      alerts.update();
    }
  }

  seek(time) {
    this.time = time;
    this.slider.value = (this.slider.max * (time - this.start)) / (this.end - this.start || 1);
    this.clock.value = `${stamp(time, this.decimals)} UTC`;
    for (const { charts, plan } of this.panels) {
      charts.mark();
      plan?.draw();
    }
  }

  look(view) {
    this.view = view;
    this.panels.forEach(({ plan }) => plan?.draw());
  }

  visit(alert) {
    this.select(alert.key);
    this.seek(alert.t);
    this.panels.forEach(({ plan }) => plan?.reveal());
    window.scrollTo({ top: 0 });
  }

  /** Plays the whole replay in twenty seconds. */
  toggle() {
    this.playing = !this.playing;
    this.play.textContent = this.playing ? 'Pause' : 'Play';
    if (this.playing && this.time >= this.end) this.seek(this.start);
    let last = performance.now();
    const frame = () => {
      if (!this.playing) return;
      const now = performance.now();
      this.seek(Math.min(this.end, this.time + ((this.end - this.start) * (now - last)) / 20000));
      last = now;
      if (this.time < this.end) requestAnimationFrame(frame);
      else this.toggle();
    };
    requestAnimationFrame(frame);
  }
}

new Page(JSON.parse(document.getElementById('data').textContent).map((data) => new Replay(data)));
