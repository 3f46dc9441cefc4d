// A sensor's bearing-time record: bearings across, time running down, and clutter in grey.

const MARGIN = { left: 56, top: 18, right: 14, bottom: 6 };

class Waterfall {
  constructor(pane) {
    Object.assign(this, { pane, rows: [], canvas: element('canvas', 'waterfall') });
    this.canvas.setAttribute('role', 'img');
    this.canvas.setAttribute('aria-label', 'Bearings across, and time running down');
    this.node = element('section', '', element('h3', '', 'Bearing-time record'),
      element('p', 'quiet', 'Each detection has the colour of its track, and clutter is grey.'), this.canvas);
    this.canvas.addEventListener('click', ({ offsetY }) => pane.page.seek(this.timeAt(offsetY)));
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  show({ columns, rows } = { rows: [] }) {
    Object.assign(this, { columns, rows: rows.filter((row) => columns.bearing?.[row] != null) });
    this.node.hidden = !this.rows.length;
    this.draw();
  }

  range() {
    const [from, to] = this.pane.page.zoom ?? [this.rows[0], this.rows.at(-1)].map((row) => this.columns.t[row]);
    return [from, to > from ? to : from + 1];
  }

  timeAt(pixels) {
    const [from, to] = this.range();
    return from + ((to - from) * (pixels - MARGIN.top)) / (this.canvas.clientHeight - MARGIN.top - MARGIN.bottom);
  }

  draw() {
    if (!this.rows.length || !this.canvas.clientWidth) return;
    const ink = prepare(this.canvas);
    const [from, to] = this.range();
    const [width, height] = [this.canvas.clientWidth - MARGIN.left - MARGIN.right, this.canvas.clientHeight - MARGIN.top - MARGIN.bottom];
    const across = (bearing) => MARGIN.left + (width * bearing) / 360;
    const down = (time) => MARGIN.top + (height * (time - from)) / (to - from);
    const paint = (colour) => Object.assign(ink, { fillStyle: colour });
    for (let bearing = 0; bearing <= 360; bearing += 90) {
      paint('#1c27331f').fillRect(across(bearing), MARGIN.top, 1, height);
      paint(SOFT).fillText(`${String(bearing).padStart(3, '0')}°`, across(bearing) - 12, 11);
    }
    const step = TICKS.find((seconds) => seconds >= (to - from) / 7) ?? to - from;
    for (let time = step * Math.ceil(from / step); time <= to; time += step) {
      paint('#1c27331f').fillRect(MARGIN.left, down(time), width, 1);
      paint(SOFT).fillText(tickText(time, step), 0, down(time) + 4);
    }
    const { t, bearing, mirror, track } = this.columns;
    for (const clutter of [true, false]) {
      for (const row of this.rows.filter((each) => (track?.[each] == null) === clutter && t[each] >= from && t[each] <= to)) {
        paint(clutter ? CLUTTER : colourOf(track[row]));
        [bearing[row], mirror?.[row]].filter(Number.isFinite).forEach((angle) => ink.fillRect(across(nearest(angle, 180, 360)) - 1, down(t[row]) - 1, 2, 2));
      }
    }
    const { time } = this.pane.page;
    if (time >= from && time <= to) paint('#1c273399').fillRect(MARGIN.left, down(time), width, 1);
  }
}
