// The lists of alerts, sensors and targets.

const LISTED = 100;

/** While the pointer has moved over a live list within this many milliseconds, its rows stay put. */
const STEADY = 2000;

class Lists {
  constructor(pane) {
    Object.assign(this, { pane, most: LISTED, shown: [], heading: element('h2', 'open') });
    Object.assign(this, { alerts: element('ul', 'alerts'), sensors: element('ul', 'sensors'), targets: element('ul', 'targets') });
    this.filter = element('select', '', ...[['', 'All alerts'], ['open', 'Open alerts'], ['track', 'Starts and ends of tracks']]
      .filter(([value]) => value !== 'track' || !pane.feed.live).map(([value, text]) => new Option(text, value)));
    this.filter.setAttribute('aria-label', 'Which alerts to list');
    this.filter.addEventListener('change', () => this.update());
    this.more = button('', 'List more alerts', () => this.update((this.most += 5 * LISTED)));
    this.node = element('section', 'lists', this.heading, element('p', '', this.filter),
      element('div', 'scroll', this.alerts, element('p', '', this.more)), this.sensors, this.targets);
    this.node.addEventListener('pointermove', () => (this.pointed = performance.now()));
    this.node.addEventListener('pointerleave', () => (this.pointed = -Infinity));
  }

  update() {
    const { feed, page, picked } = this.pane;
    const { alerts } = feed.picture;
    const wanted = { '': ({ kind }) => kind !== 'track', open: (alert) => isOpen(alert, page.time), track: ({ kind }) => kind === 'track' };
    const listed = alerts.filter(wanted[this.filter.value]);
    this.heading.textContent = this.title(alerts.filter(wanted.open).length, alerts.filter(wanted['']).length);
    const steady = feed.live && performance.now() - this.pointed < STEADY;
    this.shown = steady
      ? this.shown.map((old) => alerts.find(({ id }) => id === old.id) ?? old)
      : listed.slice(0, feed.live ? Infinity : this.most);
    fill(this.alerts, ...this.shown.map((alert) => alertRow(alert, { time: page.time, clock: page.clock, picked })));
    Object.assign(this.more, { hidden: feed.live || listed.length <= this.most, textContent: `${short(this.most)} of ${short(listed.length)} are listed. More` });
    if (!steady && this.picture !== feed.picture) this.listThings((this.picture = feed.picture));
  }

  title(open, all) {
    const { live, frame, status } = this.pane.feed;
    if (!live) return all ? `${counted(all, 'alert')}, ${short(open)} open` : 'No alerts';
    if (!frame || (status.level === 'lost' && !all)) return 'Alerts are not known';
    const text = frame.open ? counted(frame.open, 'open alert') : 'No open alerts';
    return `${text}${open < frame.open ? `, the worst ${open} listed` : ''}${status.level === 'lost' ? ', as last known' : ''}`;
  }

  /** Sensors with alerts come first, and targets with no identity. In a replay, the surest offsets come next. */
  listThings({ sensors, targets }) {
    const { live } = this.pane.feed;
    const byName = new Intl.Collator('en', { numeric: true }).compare;
    const list = (node, title, rows) => {
      const first = rows.sort((a, b) => b.weight - a.weight || byName(a.text, b.text)).slice(0, LISTED);
      fill(node, rows.length && element('li', '', element('h3', '', `${title}${live ? ' in view' : ''}`)),
        ...first.map(({ thing, text, remark, flag }) => element('li', '', link(keyOf(thing), 'link', text), element('small', flag && 'flag', remark))),
        rows.length > LISTED && element('li', 'quiet', 'The search finds the rest.'));
    };
    list(this.sensors, 'Sensors', sensors.map((thing) => {
      const offsets = offsetsAt(thing, Infinity);
      const { length } = thing.alarms;
      const remark = [length && counted(length, 'alert'), ...offsets.map(({ name, text }) => `${name} offset ${text}`)].filter(Boolean).join(', ');
      return { thing, text: thing.name, remark, flag: length > 0, weight: 1e6 * length + (live ? 0 : Math.max(0, ...offsets.map(({ sigmas }) => sigmas))) };
    }));
    list(this.targets, 'Targets', targets.some(({ crowd }) => crowd) ? [] : targets.map((thing) => {
      const row = thing.estimates.t.length - 1;
      const flag = Boolean(thing.estimates.anonymous?.[row]);
      return { thing, text: nameOf({ name: thing.name, title: thing.facts?.title ?? titleAt(thing, row) }), remark: flag && 'no identity', flag, weight: Number(flag) };
    }));
  }
}
