// Where a pane's picture comes from: a replay inside the file, or the view's server.

const MOST_MATCHES = 20;

class ReplayFeed {
  constructor(replay) {
    Object.assign(this, { replay, zones: replay.zones, truth: replay.truth, picture: new Picture(replay.snapshot) });
    this.picture.alerts.sort((a, b) => a.from - b.from);
  }

  async land() {
    return this.replay.land;
  }

  /** As the server's search: a name that is the text itself first, and then the shortest. */
  async search(text) {
    const wanted = text.toLowerCase();
    const rank = ({ name, title }) => ([name, title].some((own) => own.toLowerCase() === wanted) ? 0 : name.length);
    const all = [...this.picture.targets, ...this.picture.sensors]
      .filter(({ name, facts }) => `${name}\n${facts?.aliases ?? ''}`.toLowerCase().includes(wanted))
      .map((thing) => ({ ...keyOf(thing), title: thing.facts?.title ?? '' }))
      .sort((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1));
    return { found: all.slice(0, MOST_MATCHES), count: all.length };
  }
}

/** After this many seconds with no new estimate, the topics count as stale. */
const STALE = 15;

const NO_SERVER = "The view's server does not answer";

/** Asks for a frame, shows it, and asks again. A slow browser so gets fewer frames. */
class TopicFeed {
  constructor({ tiles, zones }) {
    Object.assign(this, { live: true, tiles, zones, truth: [], picture: new Picture(), frame: null });
    this.status = { level: '', text: 'Connecting' };
  }

  async ask(what, parameters) {
    const answer = await fetch(`api/${what}?${new URLSearchParams(parameters)}`, { signal: AbortSignal.timeout(8000) });
    if (!answer.ok) throw new Error(await answer.text());
    return answer.json();
  }

  async land(box) {
    return [await this.ask('land', { box })];
  }

  search(text) {
    return this.ask('search', { text });
  }

  /** `query` gives what is in view now, and `show` is told which one a new picture answers. */
  async follow(query, show) {
    for (;;) {
      const asked = query();
      this.hurried = false;
      try {
        const { frame, health } = await this.ask('frame', asked);
        Object.assign(this, { frame, picture: new Picture(frame.snapshot, frame.clocks), status: statusOf(frame, health) });
        queueMicrotask(() => show(asked));
      } catch {
        this.status = { level: 'lost', text: `${NO_SERVER}. Trying again` };
        queueMicrotask(() => show(null));
      }
      await new Promise((resume) => {
        this.resume = resume;
        setTimeout(resume, this.hurried ? 0 : 400);
      });
    }
  }

  /** Asks again without the usual pause. */
  hurry() {
    this.hurried = true;
    this.resume?.();
  }
}

function statusOf({ silence }, { trouble, behind }) {
  if (trouble) return { level: 'lost', text: trouble };
  if (!Number.isFinite(silence)) return { level: 'stale', text: 'No estimates yet' };
  if (silence <= STALE) return { level: 'live', text: 'Live' };
  return { level: 'stale', text: behind > 1000 ? `Catching up: ${short(behind)} records behind` : `Stale: no estimate for ${duration(silence)}` };
}
