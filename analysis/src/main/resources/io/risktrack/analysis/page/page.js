// Keeps the time, the choice, the units and the view the same in every pane.

/** The seconds that it takes to play all that there is. */
const PLAYING = 20;

class Page {
  constructor(setup) {
    const feeds = setup.replays?.map((replay) => new ReplayFeed(replay)) ?? [new TopicFeed(setup)];
    this.live = !setup.replays;
    this.zoom = null;
    this.chooseUnits(systemOf(setup.replays?.flatMap(({ summary }) => summary.logs ?? []) ?? []));
    this.panes = feeds.map((feed) => new Pane(feed, this));
    this.measure();
    /** Infinity while the page follows the topics. */
    this.time = this.live ? Infinity : this.end;
    this.listen();
    this.panes.forEach((pane) => pane.showPlane(GLOBE));
    this.panes.forEach((pane) => pane.start());
    const [first] = this.panes;
    const { targets } = first.feed.picture;
    if (targets.length === 1 || (targets.length && first.stage.hidden)) this.choose(first, keyOf(targets[0]));
    this.align(first);
    this.refresh();
  }

  listen() {
    new Search(this);
    byId('time').addEventListener('input', ({ target: { value, max } }) => {
      this.seek(value === max ? Infinity : this.start + ((this.end - this.start) * value) / max);
    });
    byId('back').addEventListener('click', () => this.step(-1));
    byId('on').addEventListener('click', () => this.step(1));
    byId('play').addEventListener('click', () => this.toggle());
    byId('live').addEventListener('click', () => this.seek(Infinity));
    document.addEventListener('keydown', ({ key }) => key === 'Escape' && this.choose(this.panes[0], null));
  }

  /** A browser may refuse to remember anything, and the choice then lasts as long as the page. */
  chooseUnits(guessed) {
    const select = byId('units');
    const memory = (use) => {
      try {
        return use(localStorage);
      } catch {
        return null;
      }
    };
    select.append(...[...SYSTEMS.keys()].map((name) => new Option(name)));
    select.value = [memory((stored) => stored.getItem('risktrack.units')), guessed].find((name) => SYSTEMS.has(name));
    Object.assign(units, SYSTEMS.get(select.value));
    select.addEventListener('change', () => {
      memory((stored) => stored.setItem('risktrack.units', select.value));
      Object.assign(units, SYSTEMS.get(select.value));
      for (const pane of this.panes) {
        pane.map.showScale();
        pane.showCharts();
        pane.lists.listThings(pane.feed.picture);
      }
      this.refresh();
    });
  }

  measure() {
    const spans = this.panes.map(({ feed }) => feed.picture).filter(({ start }) => Number.isFinite(start));
    this.known = spans.length > 0;
    [this.start, this.end] = this.known ? [Math.min(...spans.map(({ start }) => start)), Math.max(...spans.map(({ end }) => end))] : [0, 0];
    this.clock = clockFor(this.start, this.live ? Math.max(this.end, this.start + 100) : this.end);
  }

  refresh() {
    this.measure();
    const time = Math.min(this.time, this.end);
    const text = this.known ? `${stamp(time).slice(0, 11)}${this.clock(time).split(' ').pop()} UTC` : '';
    if (!byId('time').matches(':active')) byId('time').value = this.end > this.start ? (1000 * (time - this.start)) / (this.end - this.start) : 1000;
    byId('time').setAttribute('aria-valuetext', text);
    byId('now').value = text;
    Object.assign(byId('live'), { hidden: !this.live, disabled: this.time === Infinity });
    const { level, text: textContent } = this.status();
    if (byId('status').textContent !== textContent) Object.assign(byId('status'), { className: level, textContent, hidden: false });
    this.panes.forEach((pane) => pane.update());
  }

  status() {
    const { status = { text: '' } } = this.panes[0].feed;
    return this.live && this.time < Infinity && status.level !== 'lost' ? { level: 'stale', text: 'Looking back' } : status;
  }

  /** Beyond the end, a live page follows the topics again. */
  seek(time) {
    this.time = time > this.end || !this.known ? (this.live ? Infinity : this.end) : Math.max(time, this.start);
    this.panes[0].feed.hurry?.();
    this.refresh();
  }

  /** To the chosen target's next or last estimate; with none, by a hundredth of all the time. */
  step(sign) {
    const now = Math.min(this.time, this.end);
    const t = this.panes[0].scene().chosen?.estimates?.t;
    const row = floorIndex(t, now);
    const own = t?.[sign > 0 ? row + 1 : row - (t[row] === now ? 1 : 0)];
    this.seek(own ?? now + (sign * (this.end - this.start)) / 100);
  }

  toggle() {
    const playing = (this.playing = this.playing ? null : Symbol());
    byId('play').textContent = playing ? 'Pause' : 'Play';
    if (playing && this.time >= this.end) this.seek(this.start);
    let last = performance.now();
    const frame = () => {
      if (!playing || this.playing !== playing) return;
      const now = performance.now();
      this.seek(this.time + (Math.max(this.end - this.start, 1e-3) * (now - last)) / 1000 / PLAYING);
      last = now;
      if (this.time < this.end) requestAnimationFrame(frame);
      else this.toggle();
    };
    requestAnimationFrame(frame);
  }

  zoomTo(range) {
    this.zoom = range;
    this.panes.forEach(({ charts, waterfall }) => [charts.redraw(), waterfall.draw()]);
  }

  /** Chooses a target or a sensor, or with null nothing. Other panes get what stands for it there. */
  choose(pane, key, { alert: picked = null, stay = false } = {}) {
    const { picture } = pane.feed;
    const thing = picture.find(key);
    const alert = picture.alerts.find(({ id }) => id === picked);
    if (!isSame(key, pane.key)) this.zoom = null;
    // Unless it follows the topics, the page goes to the alert's moment, or to one at which the target is there.
    if (alert && this.time < Infinity) this.time = alert.from;
    else if (!this.live && !stay && this.time < thing?.estimates?.t[0]) this.time = thing.estimates.t.at(-1);
    pane.choose(key, picked, !stay);
    for (const other of this.panes.filter((each) => each !== pane)) {
      const counterpart = thing && other.feed.picture.counterpart(thing);
      // A key with no model finds nothing, not even a namesake.
      other.choose(counterpart ? keyOf(counterpart) : key && { ...key, model: null }, null, true);
    }
    this.apart = false;
    this.align(pane);
    // Replays with different origins may have the same target in different places.
    const lost = this.panes.filter((each) => each !== pane && each.place() && !each.map.holds(each.place()));
    lost.forEach((each) => each.reveal());
    this.apart = lost.length > 0;
    this.refresh();
  }

  /** Gives the other panes one's view, if they are of the same place. */
  align(pane) {
    const [own] = pane.feed.picture.planes.filter(({ name }) => name === pane.map.plane);
    for (const other of this.apart || !own ? [] : this.panes.filter((each) => each !== pane)) {
      const same = other.feed.picture.planes.find(({ name }) => name === own.name && name === other.map.plane);
      if (same && overlap(own.bounds, same.bounds)) other.map.copy(pane.map);
    }
  }
}

function overlap(one, other) {
  return one.west <= other.east && other.west <= one.east && one.south <= other.north && other.south <= one.north;
}

const page = new Page(JSON.parse(byId('setup').textContent));
