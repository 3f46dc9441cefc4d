// A snapshot of targets, sensors and alerts, and how each of them stands at a time.

const GLOBE = '/';

/** Tracks that are further apart than this many of their ellipses are of different targets, however badly tuned. */
const FARTHEST_TWIN = 10;

/** The sensor of the records that name none. */
const UNNAMED = '*';

/** However seldom a target reports, an estimate of over this many seconds is not of the present. */
const LONGEST_FRESH = 600;

/** The index of the last of some rising times that is at or before a time, or -1. */
function floorIndex(times = [], time) {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A row's place, from the columns x and y after a prefix, or null. */
function placeAt(columns, row, prefix = '') {
  const x = columns[`${prefix}x`]?.[row];
  return x == null ? null : { x, y: columns[`${prefix}y`][row] };
}

const isSame = (one, other) => Boolean(one && other) && one.kind === other.kind && one.model === other.model && one.name === other.name;
const keyOf = ({ kind, model, name }) => ({ kind, model, name });
const subjectOf = (alert) => ({ kind: alert.kind === 'sensor' ? 'sensor' : 'target', model: alert.model, name: alert.name });
const isOpen = ({ from, until }, time) => from <= time && (until == null || time < until);

/** Whether a track ended between a row and the one before it. */
function startsAt({ ends, estimates: { t } }, row) {
  return row === 0 || (ends[floorIndex(ends, t[row] - 5e-7)] ?? -Infinity) >= t[row - 1];
}

/** The identity, attributes and sensors of a row. The column has them only where they change. */
function whoAt({ who = [] }, row) {
  return who.findLast((each, i) => each && i <= row) ?? {};
}

/** What people call a target. */
function titleAt(target, row) {
  const { attributes = {}, identity } = whoAt(target.estimates, row);
  return attributes.name ?? attributes.callsign ?? identity ?? target.name;
}

/** The seconds in which something that is still there would be heard again: four of its periods. */
function lately({ period = 0 }, thinning = 1) {
  return Math.max(4 * period * thinning, 30);
}

/** How many of a target's estimates each of its rows stands for. */
function thinningOf({ facts, estimates }) {
  return facts ? Math.max(1, facts.steps / estimates.t.length) : 1;
}

class Picture {
  /** A live picture has each model's present time as its `clocks`. */
  constructor(snapshot = {}, clocks = {}) {
    Object.assign(this, { planes: [], targets: [], sensors: [], detections: [], alerts: [] }, snapshot);
    this.targets.forEach((target) => (target.kind = 'target'));
    this.sensors = this.sensors.filter(({ name, path }) => name !== UNNAMED || path.x);
    this.sensors.forEach((sensor) => (sensor.kind = 'sensor'));
    this.clocks = new Map(Object.entries(clocks));
    this.rows = new Map();
  }

  find(key) {
    return key && (key.kind === 'sensor' ? this.sensors : this.targets).find((each) => isSame(each, key));
  }

  /** How a target stands at a time, which is Infinity for now. Null before its first estimate. */
  standing(target, time) {
    const { t } = target.estimates;
    const row = floorIndex(t, time);
    if (row < 0) return null;
    const age = Math.max(0, (time === Infinity ? this.clocks.get(target.model) : time) - t[row]);
    const ended = (target.ends[floorIndex(target.ends, time)] ?? -Infinity) >= t[row];
    // Between the rows of a thinned track there were estimates that the page does not have.
    const skipped = !this.clocks.size && thinningOf(target) > 1 && row < t.length - 1 && !startsAt(target, row + 1);
    const overdue = !skipped && age > Math.min(lately(target), LONGEST_FRESH);
    return { row, age, ended, skipped, overdue, alerting: target.alarms.some((alarm) => isOpen(alarm, time)) };
  }

  /** The columns of a model's detections, and the rows that are a target's or a sensor's. */
  detectionsOf({ kind, model, name }) {
    const key = JSON.stringify([kind, model, name]);
    if (!this.rows.has(key)) {
      const columns = this.detections.find((each) => each.model === model)?.columns ?? {};
      const rows = [];
      columns[kind === 'sensor' ? 'sensor' : 'track']?.forEach((owner, row) => owner === name && rows.push(row));
      this.rows.set(key, { columns, rows });
    }
    return this.rows.get(key);
  }

  /** A target's include those of the sensors that disagree about it. */
  alertsOf(thing) {
    return this.alerts.filter((alert) => isSame(subjectOf(alert), thing)
      || (thing.kind === 'target' && alert.model === thing.model && alert.targets.includes(thing.name)));
  }

  /**
   * What here stands for something of another replay. A name from association means nothing outside
   * its own run, so such a track goes by its true target, or else by its places.
   */
  counterpart(thing) {
    const named = (thing.kind === 'sensor' ? this.sensors : this.targets).filter((each) => each.name === thing.name);
    const namesake = named.find((each) => each.model === thing.model) ?? named[0];
    if (thing.kind === 'sensor' || (namesake && !thing.facts.associated && !namesake.facts.associated)) return namesake;
    const candidates = this.targets.filter((each) => thing.facts.associated || each.facts.associated).map((each) => {
      const known = thing.facts.score && each.facts.score;
      if (known && each.facts.score.name !== thing.facts.score.name) return { gap: Infinity };
      return { each, gap: each.plane === thing.plane ? gapBetween(thing, each) : known ? 0 : Infinity };
    });
    return candidates.filter(({ gap }) => gap < FARTHEST_TWIN).sort((a, b) => a.gap - b.gap)[0]?.each;
  }
}

/** The median gap from a few of one track's places to another's at those times, counted in their ellipses. */
function gapBetween({ estimates: one, plane }, { estimates: other }) {
  const reach = (columns, row) => (covarianceAt(columns, row) ? ellipseOf(covarianceAt(columns, row)).major : 100);
  const gaps = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => {
    const time = Math.max(one.t[0], other.t[0]) * (1 - share) + Math.min(one.t.at(-1), other.t.at(-1)) * share;
    const [i, k] = [floorIndex(one.t, time), floorIndex(other.t, time)];
    const [here, there] = [placeAt(one, i), placeAt(other, k)];
    if (!here || !there || other.t[0] > one.t.at(-1) || one.t[0] > other.t.at(-1)) return Infinity;
    const metres = (plane === GLOBE ? L.CRS.Earth : L.CRS.Simple).distance(L.latLng(here.y, here.x), L.latLng(there.y, there.x));
    return metres / (reach(one, i) + reach(other, k) + (one.speed?.[i] ?? 0) * Math.abs(one.t[i] - other.t[k]));
  });
  return gaps.sort((a, b) => a - b)[2];
}
