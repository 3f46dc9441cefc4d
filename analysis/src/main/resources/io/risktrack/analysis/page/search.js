// Finds targets and sensors by any part of their names.

class Search {
  constructor(page) {
    Object.assign(this, { page, input: byId('search'), list: byId('matches') });
    this.input.addEventListener('input', () => this.suggest());
    this.input.addEventListener('click', () => this.suggest());
    this.input.parentNode.addEventListener('keydown', (event) => this.key(event));
    document.addEventListener('click', ({ target }) => this.input.parentNode.contains(target) || this.close());
    onLinks(this.list, (match) => this.go(match));
  }

  /** Lists what matches the text as it is now. Returns that, or nothing if the text has changed since. */
  async suggest() {
    const asked = (this.asked = Symbol());
    const { panes } = this.page;
    const answers = await Promise.all(panes.map(({ feed }) => feed.search(this.input.value.trim()))).catch(() => null);
    if (asked !== this.asked) return [];
    const note = (text) => element('li', 'quiet', text);
    if (!answers) {
      fill(this.list, note(`${NO_SERVER}, so nothing can be found`));
      return [];
    }
    // Of two replays, the second adds only the names that the first lacks.
    const found = answers.flatMap((answer, pane) => answer.found
      .filter(({ name }) => !pane || !answers[0].found.some((first) => first.name === name))
      .map((match) => ({ ...match, pane })));
    const count = Math.max(found.length, ...answers.map((answer) => answer.count));
    fill(this.list,
      ...found.map((match) => element('li', '', link(match, '', nameOf(match), element('small', '', ` ${match.kind} of ${match.model}`)))),
      !count && note('No such target or sensor'),
      count > found.length && note(`${found.length} of ${short(count)} matches. Type more to find the rest`));
    return found;
  }

  async key(event) {
    const stops = [this.input, ...this.list.querySelectorAll('button')];
    if (event.key === 'Escape') {
      event.stopPropagation();
      this.close();
      this.input.focus();
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      if (stops.length === 1) this.suggest();
      stops[stops.indexOf(event.target) + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
    } else if (event.key === 'Enter' && event.target === this.input) {
      // The list on show may be of an earlier text.
      const found = await this.suggest();
      const text = this.input.value.trim().toLowerCase();
      if (found.length) this.go(found.find(({ name }) => name.toLowerCase() === text) ?? found[0]);
    }
  }

  go(match) {
    this.close();
    this.input.focus();
    this.input.select();
    this.page.choose(this.page.panes[match.pane], keyOf(match));
  }

  close() {
    this.asked = null;
    fill(this.list);
  }
}
