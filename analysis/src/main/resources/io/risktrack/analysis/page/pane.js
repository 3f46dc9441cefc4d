// All that is shown of one feed: its map, its lists, and the panel of what is chosen.

class Pane {
  constructor(feed, page) {
    Object.assign(this, { feed, page, hidden: new Set(), key: null, picked: null, fitted: 0 });
    Object.assign(this, { lists: new Lists(this), charts: new Charts(page), waterfall: new Waterfall(this) });
    Object.assign(this, { name: element('h2', 'name'), story: element('div'), facts: element('dl', 'facts'), solution: element('div'), history: element('ul', 'history') });
    this.detail = element('section', 'detail',
      element('div', 'bar', this.name, button('×', 'Close', () => page.choose(this, null))),
      this.story, this.facts, this.solution, this.charts.node, this.waterfall.node, this.history);
    this.detail.hidden = true;
    this.about = element('section', 'about', ...(feed.live ? [element('p', 'quiet', 'Click a target, a sensor or an alert, or find one by its name.')] : summaryOf(feed.replay)));
    this.side = element('div', 'side', this.detail, this.about);
    this.panels = element('div', 'panels', this.lists.node, this.side);
    const node = element('article', '', element('div', 'pane', this.buildStage(), this.panels));
    onLinks(node, (to) => (to.time == null ? page.choose(this, keyOf(to), to) : page.seek(to.time)));
    byId('panes').append(node);
  }

  buildStage() {
    const key = (symbol, colour) => coloured(element('i', 'key', symbol), colour);
    const switches = LAYERS.toReversed().map((layer) => {
      const box = Object.assign(element('input'), { type: 'checkbox', checked: true });
      box.addEventListener('change', () => this.map.redraw(this.hidden[box.checked ? 'delete' : 'add'](layer)));
      return element('label', '', box, key(layer.key, layer.colour), layer.name);
    });
    Object.assign(this, { surface: element('div', 'map'), planes: element('select'), counts: element('span', 'counts'), pointer: element('span', 'pointer') });
    this.surface.setAttribute('aria-label', 'Map. The arrow keys pan it, and plus and minus zoom it');
    this.planes.setAttribute('aria-label', 'Which map');
    this.planes.addEventListener('change', () => this.showPlane(this.planes.value));
    const legend = element('details', '', element('summary', '', 'Key'), ...switches, ...KEYS.map(([symbol, colour, text]) => element('div', '', key(symbol, colour), text)));
    this.stage = element('div', 'stage', this.surface,
      element('div', 'tools', this.planes, button('Show all', 'Show all', () => this.page.panes.forEach((pane) => pane.showAll())), legend),
      element('div', 'caption', this.counts, this.pointer));
    return this.stage;
  }

  start() {
    const { feed } = this;
    this.stage.hidden = !feed.live && !feed.picture.targets.some(({ estimates }) => estimates.x) && !feed.picture.detections.some(({ columns }) => columns.x || columns.bearing);
    if (this.page.panes.length > 1) this.stage.append(element('b', 'replay', feed.replay.name));
    this.showPlane(feed.picture.planes[0]?.name ?? GLOBE);
    if (!feed.live) this.receive({});
    else feed.follow(() => this.query(), (asked) => this.receive(asked));
  }

  query() {
    const { key, page: { time } } = this;
    const chosen = key && { model: key.model, [key.kind]: key.name };
    return { plane: this.map.plane, box: this.map.box(0.15), ...(time < Infinity && { time }), ...chosen };
  }

  /** Takes the feed's new picture. A live one says what was asked of it, unless the asking failed. */
  receive(asked) {
    const { picture, frame } = this.feed;
    const names = picture.planes.map(({ name }) => name);
    if (frame) this.stage.hidden = !names.length && picture.targets.some(({ estimates }) => !estimates.x);
    fill(this.planes, ...names.map((name) => new Option(name === GLOBE ? 'The globe' : name, name)));
    if (names.length && !names.includes(this.map.plane) && !this.key && this.page.time === Infinity) this.showPlane(names[0]);
    Object.assign(this.planes, { hidden: names.length < 2, value: this.map.plane });
    // Until someone moves the map, it keeps all the targets in view as their number grows.
    if (frame && frame.targets + 0.5 > 1.5 * this.fitted) this.showAll();
    this.answered = asked?.model === this.key?.model && asked?.[this.key?.kind] === this.key?.name ? this.key : this.answered;
    if (this.pending && this.answered === this.key) this.reveal();
    this.page.refresh();
    this.showCharts();
  }

  showPlane(plane) {
    this.map?.remove();
    this.map = new PlaneMap(plane, this.surface, this);
    this.planes.value = plane;
    this.map.fetchLand();
    this.showAll();
  }

  showAll() {
    const plane = this.feed.picture.planes.find(({ name }) => name === this.map.plane);
    this.fitted = plane ? (this.feed.frame?.targets ?? 0) + 0.5 : 0;
    if (plane) this.map.fit(plane.bounds, this.map.onGlobe ? 300 : 0.5);
    this.feed.hurry?.();
  }

  moved() {
    this.fitted = Infinity;
    this.page.align(this);
  }

  /** Reads out the place under the pointer. */
  point({ lng, lat }) {
    this.pointer.textContent = position({ x: lng, y: lat }, this.map.onGlobe);
  }

  choose(key, picked, go) {
    Object.assign(this, { key, picked, pending: Boolean(key) && go });
    if (this.pending && !this.feed.live) this.reveal();
    this.feed.hurry?.();
    this.showCharts();
    [this.side, this.panels].forEach((node) => key && node.scrollTo({ top: 0 }));
  }

  /** Where the chosen target or sensor is now, if anywhere. */
  place() {
    const { chosen, time } = this.scene();
    if (!chosen) return null;
    return chosen.kind === 'sensor' ? sensorPlace(chosen, time) : placeAt(chosen.estimates, Math.max(0, floorIndex(chosen.estimates.t, time)));
  }

  /** Brings what is chosen into view, with its surroundings. */
  reveal() {
    this.pending = false;
    const { chosen, alert, time } = this.scene();
    const plane = chosen?.plane ?? alert?.plane;
    const row = Math.max(0, floorIndex(chosen?.estimates?.t, time));
    // For an alert, the track near its moment is enough.
    const track = chosen?.kind === 'target' ? route(chosen.estimates, alert ? Math.max(0, row - 30) : 0, alert ? row + 30 : chosen.estimates.t.length - 1) : [];
    const places = [...track.slice(Math.floor(track.length / 20)), ...(chosen?.estimates?.sides?.[row] ?? []), alert?.place, ...(alert?.path ?? []), this.place()].filter(Boolean);
    if (!places.length || this.stage.hidden) return;
    if (plane !== this.map.plane) this.showPlane(plane);
    const { west, south, east, north } = this.feed.picture.planes.find(({ name }) => name === plane)?.bounds ?? { west: 0, south: 0, east: 0, north: 0 };
    const usual = plane === GLOBE ? 1000 : Math.min(1000, Math.hypot(east - west, north - south) / 20 || 100);
    this.map.reveal(places, chosen?.coverage?.farthest ?? usual);
    this.fitted = Infinity;
    this.feed.hurry?.();
  }

  /** What is on the map at the page's time. It is kept until something changes. */
  scene() {
    const { feed: { picture, zones, truth, live }, page: { time }, map: { plane }, key, picked } = this;
    const inputs = [picture, time, plane, key, picked];
    if (inputs.every((input, i) => input === this.inputs?.[i])) return this.shown;
    const here = (things) => things.filter((thing) => thing.plane === plane);
    const standings = new Map(here(picture.targets).map((target) => [target, picture.standing(target, time)]).filter(([, standing]) => standing));
    const alert = picture.alerts.find(({ id }) => id === picked);
    this.inputs = inputs;
    this.shown = { picture, time, plane, live, standings, alert, chosen: picture.find(key), sensors: here(picture.sensors), zones: here(zones), truth: here(truth) };
    return this.shown;
  }

  /** Shows everything that depends on the time. */
  update() {
    const { frame, picture, tiles } = this.feed;
    this.map.redraw();
    this.lists.update();
    this.counts.textContent = [
      frame && counted(frame.targets, 'target'),
      picture.targets.some(({ crowd }) => crowd) && `${short(picture.targets.length)} drawn for ${short(frame.inView)} in view`,
      frame?.dropped && `${counted(frame.dropped, 'record')} not shown`,
      this.map.onGlobe && !tiles && 'Leaflet, Natural Earth',
    ].filter(Boolean).join(' · ');
    this.detail.hidden = !this.key;
    this.about.hidden = Boolean(this.feed.live && this.key);
    if (this.key) this.describe();
  }

  describe() {
    const scene = this.scene();
    const { chosen, picture, alert, time } = scene;
    const { key, picked, page: { clock } } = this;
    const target = chosen?.facts && chosen;
    const waiting = this.feed.live && this.answered !== key;
    const missing = this.feed.live ? 'Nothing is held of it any more.' : 'Nothing in this replay stands for it, unless that was left out in thinning.';
    this.name.textContent = key.kind === 'sensor' ? `Sensor ${key.name}` : nameOf({ name: key.name, title: target?.facts.title });
    fill(this.story, alert && story(alert, scene, clock), !chosen && !waiting && element('p', 'note', missing));
    fill(this.facts, ...(target ? targetFacts(target, scene, clock) : chosen?.offsets ? sensorFacts(chosen, scene, clock) : []));
    fill(this.solution, target && solution(target, time));
    const own = picture.alertsOf(key).sort((a, b) => b.from - a.from);
    const heading = own.length > LISTED ? `The latest ${LISTED} of its ${short(own.length)} alerts` : 'Its alerts and events';
    fill(this.history, own.length && element('li', '', element('h3', '', heading)), ...own.slice(0, LISTED).map((each) => alertRow(each, { time, clock, picked })));
    this.charts.mark();
    this.waterfall.draw();
  }

  /** Shows what depends only on the picture and on what is chosen. */
  showCharts() {
    const { chosen, picture, alert } = this.scene();
    this.detail.hidden = !this.key;
    const charts = chosen?.facts ? targetCharts(chosen, picture) : chosen?.offsets ? sensorCharts(chosen) : [];
    this.charts.show(charts, chosen ? picture.alertsOf(chosen) : [], alert);
    this.waterfall.show(chosen?.offsets && picture.detectionsOf(chosen));
  }
}
