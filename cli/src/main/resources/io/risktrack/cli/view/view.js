// The live page: it asks for a frame, shows it, and asks again. Users' text reaches it only as text nodes.

/** After this many seconds with no new estimate, the feed counts as stale. */
const STALE = 15;

const byId = (id) => document.getElementById(id);

async function ask(what, parameters = {}) {
  const answer = await fetch(`api/${what}?${new URLSearchParams(parameters)}`, { signal: AbortSignal.timeout(10000) });
  if (!answer.ok) throw new Error(await answer.text());
  return answer.json();
}

class LivePage {
  constructor(setup) {
    this.setup = setup;
    this.planes = [];
    this.rows = new Map();
    this.show(setup.sensors[0]?.plane ?? GLOBE);
    byId('plane').addEventListener('change', (event) => this.show(event.target.value));
    byId('fit').addEventListener('click', () => (this.fitted = 0));
    byId('search').addEventListener('input', (event) => this.search(event.target.value.trim()));
    byId('search').addEventListener('keydown', (event) => event.key === 'Enter' && byId('matches').querySelector('button')?.click());
    // Until someone moves the map, it keeps all the targets in view as their number grows.
    ['pointerdown', 'wheel', 'keydown'].forEach((kind) => byId('map').addEventListener(kind, () => (this.fitted = Infinity)));
    this.loop();
  }

  show(plane) {
    this.map?.remove();
    this.map = new LiveMap(plane, this.setup, this);
    this.map.fetchLand();
    this.fitted = 0;
  }

  async loop() {
    try {
      const { map } = this;
      const frame = await ask('frame', { plane: map.plane, box: map.box(0.15) });
      if (map === this.map) this.update(frame);
      await this.detail();
    } catch {
      this.status('lost', "The view's server does not answer");
    }
    setTimeout(() => this.loop(), 400);
  }

  update(frame) {
    this.listPlanes(frame.planes);
    const own = frame.planes.find(({ name }) => name === this.map.plane);
    if (!own && frame.planes.length) this.show(frame.planes[0].name);
    if (own && frame.targets > 1.5 * this.fitted) {
      this.map.fit(own.bounds);
      this.fitted = frame.targets;
    }
    this.map.marks = frame.marks;
    this.map.redraw();
    this.listAlerts(frame);
    byId('counts').textContent = [
      `${short(frame.targets)} ${frame.targets === 1 ? 'target' : 'targets'}`,
      frame.marks.length < frame.inView && `${short(frame.marks.length)} drawn for ${short(frame.inView)} in view`,
      frame.time && `${frame.time.slice(0, 19).replace('T', ' ')} UTC`,
      frame.dropped && `${short(frame.dropped)} records not shown`,
    ].filter(Boolean).join(' · ');
    const { trouble, behind } = frame.health;
    if (trouble) this.status('lost', trouble);
    else if (frame.silence < 0) this.status('stale', 'No estimates yet');
    else if (frame.silence > STALE) this.status('stale', behind > 1000 ? `Catching up: ${short(behind)} records behind` : `Stale: no estimate for ${short(Math.round(frame.silence))} s`);
    else this.status('', 'Live');
  }

  status(className, textContent) {
    if (byId('status').textContent !== textContent) Object.assign(byId('status'), { className, textContent });
  }

  listPlanes(planes) {
    const names = planes.map(({ name }) => name);
    if (JSON.stringify(names) !== JSON.stringify(this.planes)) {
      byId('plane').replaceChildren(...names.map((name) => new Option(name === GLOBE ? 'The globe' : name, name)));
      this.planes = names;
    }
    Object.assign(byId('plane'), { hidden: names.length < 2, value: this.map.plane });
  }

  /** Rows that stay are left where they are, so that a click or the focus is not lost to an update. */
  listAlerts({ alerts, open }) {
    const shown = alerts.length < open ? `, the worst ${alerts.length} shown` : '';
    byId('open').textContent = open ? `${short(open)} open ${open === 1 ? 'alert' : 'alerts'}${shown}` : 'No open alerts';
    const rows = new Map(alerts.map((alert) => [alert.id, this.rows.get(alert.id) ?? this.alertRow(alert)]));
    this.rows.forEach((row, id) => rows.has(id) || row.remove());
    [...rows.values()].forEach((row, i) => byId('alerts').children[i] === row || byId('alerts').insertBefore(row, byId('alerts').children[i] ?? null));
    this.rows = rows;
  }

  alertRow(alert) {
    const row = button('', `${alert.kind} alert of ${alert.target}`, () => this.choose(alert, true));
    row.className = ['breakdown', 'sensor'].includes(alert.kind) ? alert.kind : 'constraint';
    row.append(element('b', '', alert.target), ` ${alert.kind} ${alert.sensor} since ${alert.time.slice(11, 19)}`, element('small', '', alert.message));
    return element('li', '', row);
  }

  async search(text) {
    const found = text ? await ask('search', { text }).catch(() => []) : [];
    if (text !== byId('search').value.trim()) return;
    const rows = found.map((key) => button(`${key.target} (${key.model})`, `Go to ${key.target}`, () => this.choose(key, true)));
    if (text && !rows.length) rows.push(button('No such target', 'No such target', () => byId('matches').replaceChildren()));
    byId('matches').replaceChildren(...rows.map((row) => element('li', '', row)));
  }

  choose(key, go) {
    this.key = key && { model: key.model, target: key.target };
    this.go = go;
    byId('matches').replaceChildren();
    document.querySelector('aside').scrollTo({ top: 0 });
    this.detail().catch(() => {});
  }

  async detail() {
    const { key } = this;
    const [found] = key ? await ask('target', key) : [];
    if (key !== this.key) return;
    byId('target').hidden = !key;
    const placed = Number.isFinite(found?.latest.x);
    if (placed && this.go) {
      if (found.plane !== this.map.plane) this.show(found.plane);
      this.map.goTo(found.latest);
      Object.assign(this, { go: false, fitted: Infinity });
    }
    this.map.chosen = placed && found.plane === this.map.plane ? { ...found.latest, trail: found.trail } : null;
    this.map.redraw();
    if (!key) return;
    byId('name').textContent = key.target;
    byId('facts').textContent = found ? facts(found.latest) : 'This target has no recent estimate.';
    this.chart(found?.costs ?? []);
  }

  chart(pairs) {
    const [times, costs] = [0, 1].map((column) => pairs.filter((value, i) => i % 2 === column).map((value) => (Number.isFinite(value) ? value : null)));
    byId('cost').hidden = byId('cost-title').hidden = costs.every((cost) => cost == null);
    const axis = { stroke: SOFT, font: '11px system-ui, sans-serif', grid: { stroke: '#edf1f5', width: 1 }, ticks: { show: false } };
    this.plot ??= new uPlot({
      width: 300,
      height: 130,
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false } },
      axes: [{ ...axis, size: 26, space: 60, values: (chart, ticks) => ticks.map((tick) => `${short(tick)} s`) }, { ...axis, size: 44, space: 22 }],
      series: [{}, { stroke: INK, width: 1.4, points: { show: false } }, { stroke: ALARM, dash: [5, 3], points: { show: false } }],
    }, [[], [], []], byId('cost'));
    this.plot.setData([times.map((time) => time - times.at(-1)), costs, costs.map(() => 0)]);
    if (byId('cost').clientWidth && byId('cost').clientWidth !== this.plot.width) this.plot.setSize({ width: byId('cost').clientWidth, height: 130 });
  }
}

function facts({ model, time, onGlobe, x, y, speed, altitude }) {
  return [
    `Model ${model}`,
    `${time.slice(11, 19)} UTC`,
    Number.isFinite(x) && (onGlobe ? `${y.toFixed(5)}°, ${x.toFixed(5)}°` : `x ${short(x)} m, y ${short(y)} m`),
    Number.isFinite(altitude) && `${short(altitude)} m up`,
    Number.isFinite(speed) && `${speed.toFixed(1)} m/s`,
  ].filter(Boolean).join(' · ');
}

ask('setup').then((setup) => new LivePage(setup));
