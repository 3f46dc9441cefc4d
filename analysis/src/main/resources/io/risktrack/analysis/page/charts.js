// Charts over time, drawn by uPlot. They zoom together, and each reads out its value at the page's time.

const TICKS = [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1].flatMap((power) => [power, 2 * power, 5 * power])
  .concat(1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 43200, [1, 2, 7, 30, 100, 365, 3650].map((days) => days * 86400));

/** The times of some rows, with one more between two that must not be joined. Its row is -1. */
function timeline(t, breaks) {
  const rows = t.flatMap((time, row) => (row && breaks?.(row) ? [-1, row] : [row]));
  const times = rows.map((row, i) => (row < 0 ? (t[rows[i - 1]] + t[rows[i + 1]]) / 2 : t[row]));
  return { rows, times, column: (values) => rows.map((row) => values?.[row] ?? null) };
}

/** A line with the 95% band of its sigmas. */
function banded(values, sigmas) {
  const edge = (sign) => values.map((value, i) => (value == null || sigmas[i] == null ? null : value + sign * 1.96 * sigmas[i]));
  return sigmas.some(Number.isFinite) ? [edge(-1), edge(1)] : null;
}

/**
 * A chart has a `title`, a `unit`, `times`, and `lines` of which the first is read out. It may have
 * a `band` of two edges, a `legend`, a fixed `range`, a `backdrop` to paint, its own way to `read` a
 * value, and its own `steps` and `tick` for the axis.
 */
class Charts {
  constructor(page) {
    Object.assign(this, { page, plots: [], alerts: [], grid: element('div', 'charts') });
    this.node = element('section', '', element('div', 'bar', element('h3', '', 'Over time, UTC'),
      button('+', 'Zoom the charts in', () => this.magnify(1 / 3)),
      button('−', 'Zoom the charts out', () => this.magnify(3)),
      button('All', 'Show all the time', () => page.zoomTo(null))), this.grid);
    new ResizeObserver(() => requestAnimationFrame(() => this.resize())).observe(this.grid);
  }

  /** Charts of the same shape as those on show get the new data, and so do not flicker. */
  show(charts, alerts, picked) {
    Object.assign(this, { alerts, picked });
    this.node.hidden = !charts.length;
    this.span = [Math.min(...charts.map(({ times }) => times[0])), Math.max(...charts.map(({ times }) => times.at(-1)))];
    // uPlot loses the small digits of so large a number as a time since 1970.
    this.midnight = 86400 * Math.floor(this.span[0] / 86400);
    const shape = JSON.stringify(charts.map(({ title, unit, legend, lines, band }) => [title, unit, legend, lines.map((line) => line.stroke), !band]));
    if (shape !== this.shape) {
      this.shape = shape;
      this.plots.forEach((plot) => plot.destroy());
      this.grid.replaceChildren();
      this.plots = charts.map((chart) => this.add(chart));
    }
    this.plots.forEach((plot, i) => (plot.chart = charts[i]));
    this.redraw();
  }

  range() {
    const [from, to] = this.page.zoom ?? this.span;
    return to > from ? [from, to] : [from - 1, to + 1];
  }

  magnify(factor) {
    const [from, to] = this.range();
    const middle = Math.max(from, Math.min(this.page.time, to));
    const zoom = [Math.max(this.span[0], middle + factor * (from - middle)), Math.min(this.span[1], middle + factor * (to - middle))];
    if (zoom[1] - zoom[0] > 1e-4) this.page.zoomTo(zoom[1] - zoom[0] < this.span[1] - this.span[0] ? zoom : null);
  }

  redraw() {
    for (const plot of this.plots) {
      const { times, lines, band, unit } = plot.chart;
      const series = [...lines.map((line) => line.values), ...(band ?? [])];
      plot.setData([times.map((time) => time - this.midnight), ...series.map((values) => values.map((value) => (value == null ? null : value / unit.size)))]);
    }
  }

  resize() {
    const width = this.grid.clientWidth;
    for (const plot of this.plots) if (width && width !== plot.width) plot.setSize({ width, height: plot.height });
  }

  add(chart) {
    const { title, unit, legend, lines, band, height = 108 } = chart;
    const readout = element('output');
    readout.setAttribute('aria-live', 'off');
    const heading = element('b', '', unit.name ? `${title}, ${unit.name}` : title);
    const keys = legend && element('small', '', ...legend.map(([text, colour]) => coloured(element('span', '', text), colour)));
    const figure = this.grid.appendChild(element('figure', 'chart', element('figcaption', '', heading, readout, keys)));
    const axis = { stroke: SOFT, font: '11px system-ui, sans-serif', grid: { stroke: '#1c27330f', width: 1 }, ticks: { show: false } };
    const alone = (plot, series) => plot.data[series].flatMap((value, i, all) => (value != null && all[i - 1] == null && all[i + 1] == null ? [i] : []));
    const plot = new uPlot({
      width: this.grid.clientWidth || 280,
      height,
      padding: [6, 26, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 4 } },
      scales: {
        x: { time: false, range: () => this.range().map((time) => time - this.midnight) },
        y: { range: (own) => own.chart?.range ?? extent(own) },
      },
      axes: [
        { ...axis, size: 24, gap: 7, space: 64, incrs: TICKS, values: (own, ticks, index, space, step) => ticks.map((tick) => tickText(tick + this.midnight, step)) },
        { ...axis, size: 54, gap: 3, space: 20, ...(chart.steps && { incrs: chart.steps }), values: (own, ticks) => ticks.map((tick) => chart.tick?.(tick) ?? tick.toLocaleString('en', { maximumSignificantDigits: 8 })) },
      ],
      series: [
        {},
        ...lines.map(({ stroke, width = 1.2, dash }) => ({ stroke, width, dash, points: { show: false, size: 4, fill: stroke, filter: alone } })),
        ...(band ?? []).map(() => ({ stroke: 'transparent', points: { show: false } })),
      ],
      bands: band ? [{ series: [lines.length + 2, lines.length + 1], fill: `${lines[0].stroke}2a` }] : [],
      hooks: {
        drawClear: [(own) => this.backdrop(own)],
        draw: [() => this.mark()],
        setCursor: [(own) => this.hover(own)],
        setSelect: [(own) => this.select(own)],
      },
    }, [[], ...lines.map(() => []), ...(band ?? []).map(() => [])], figure);
    plot.over.addEventListener('click', (event) => this.page.seek(this.midnight + plot.posToVal(event.offsetX, 'x')));
    plot.over.addEventListener('dblclick', () => this.page.zoomTo(null));
    const [playhead, onset] = [element('div', 'playhead'), element('div', 'onset', 'alert')].map((node) => plot.over.appendChild(node));
    return Object.assign(plot, { chart, readout, playhead, onset });
  }

  select(plot) {
    const { left, width } = plot.select;
    if (width < 4) return;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    this.page.zoomTo([left, left + width].map((pixels) => this.midnight + plot.posToVal(pixels, 'x')));
  }

  hover(plot) {
    if (!plot.over.matches(':hover') && plot !== this.hovered?.plot) return;
    this.hovered = plot.cursor.left >= 0 ? { plot, time: this.midnight + plot.posToVal(plot.cursor.left, 'x') } : null;
    this.mark();
  }

  /** Shades each alert from its raising to its clearing. */
  backdrop(plot) {
    const { ctx, bbox } = plot;
    const x = (time) => Math.max(bbox.left, Math.min(plot.valToPos(time - this.midnight, 'x', true), bbox.left + bbox.width));
    const [from, to] = this.range();
    ctx.save();
    for (const alert of this.alerts.filter((each) => each.kind !== 'track' && each.from <= to && (each.until ?? to) >= from)) {
      ctx.fillStyle = alert.kind === 'sensor' ? '#c2700a22' : '#d1342f22';
      ctx.fillRect(x(alert.from), bbox.top, Math.max(2, x(alert.until ?? to) - x(alert.from)), bbox.height);
    }
    plot.chart?.backdrop?.(ctx, x, (value) => plot.valToPos(value, 'y', true));
    ctx.restore();
  }

  /** Moves the line of the page's time, and reads out the values there or under the pointer. */
  mark() {
    if (!this.plots.length) return;
    const [from, to] = this.range();
    const clock = clockFor(from, to);
    const place = (node, time) => {
      node.hidden = !(time >= from && time <= to);
      node.style.left = `${(100 * (time - from)) / (to - from)}%`;
    };
    for (const { chart, readout, playhead, onset } of this.plots) {
      place(playhead, this.page.time);
      place(onset, this.picked?.from);
      const { times, lines: [{ values }], band, unit, read = (value) => amount(value, unit) } = chart;
      const last = floorIndex(times, this.hovered?.time ?? this.page.time);
      const i = values[last] == null ? last - 1 : last;
      const spread = band?.[0][i] != null && ` (${read(band[0][i])} to ${read(band[1][i])})`;
      readout.value = values[i] == null ? '' : `${read(values[i], i)}${spread || ''} at ${clock(times[i])}`;
    }
  }
}

function tickText(time, step) {
  if (step >= 86400) return stamp(time).slice(0, 10);
  if (step < 1) return stamp(time + step / 100, Math.ceil(-Math.log10(step) - 1e-9)).slice(step < 0.01 ? 17 : 14);
  return time % 86400 || step < 3600 ? stamp(time).slice(11, step < 60 ? 19 : 16) : stamp(time).slice(5, 10);
}

/** The span of the values in view. With `settles`, the wide first guesses do not count. */
function extent({ data, series, chart }) {
  const [from, to] = series[0].idxs ?? [0, Infinity];
  const first = chart?.settles ? Math.ceil(data[0].length / 20) : 0;
  let [low, high] = chart?.zero ? [0, 0] : [Infinity, -Infinity];
  for (const values of data.slice(1)) {
    for (let i = to > 2 * first ? Math.max(from, first) : from; i <= to && i < values.length; i++) {
      if (values[i] != null) [low, high] = [Math.min(low, values[i]), Math.max(high, values[i])];
    }
  }
  const margin = (high - low || 1) * 0.08;
  return low <= high ? [chart?.zero && low === 0 ? 0 : low - margin, high + margin] : [0, 1];
}
