// One target's components, error, worst-case cost and probabilities over time, drawn by uPlot.

/** The shade of a step that was overridden (1), and of one that broke the constraint (2). */
const SHADES = [null, '#fbd9a6', '#f5b9b6'];
const KINEMATIC_UNITS = new Map([['x', 'm'], ['y', 'm'], ['z', 'm'], ['vx', 'm/s'], ['vy', 'm/s'], ['vz', 'm/s'], ['source_frequency', 'Hz'], ['turn_rate', '°/s']]);

class Charts {
  constructor(replay, page) {
    this.replay = replay;
    this.page = page;
    this.plots = [];
    this.title = element('h3');
    this.grid = element('div', 'charts');
    this.node = element('section', 'card', this.title, this.grid);
    new ResizeObserver(() => requestAnimationFrame(() => this.resize())).observe(this.grid);
  }

  show() {
    this.plots.splice(0).forEach((plot) => plot.destroy());
    this.grid.replaceChildren();
    const target = this.replay.find(this.page.key);
    this.title.textContent = target?.estimates ? `Target ${target.name}` : 'This replay has no such target';
    if (!target?.estimates) return;
    this.columns = target.estimates;
    // On a ring, a value is drawn on the turn nearest to another, so nothing jumps at the seam.
    const turn = this.replay.summary.models[target.model].circumference;
    this.near = (value, other) => (turn && value != null ? value + turn * Math.round((other - value) / turn) : value);
    const names = Object.keys(this.columns).filter((key) => key.startsWith('v:')).map((key) => key.slice(2));
    names.forEach((name) => this.component(target, name));
    if (this.columns.p) this.probabilities();
    this.error(target, names);
    if (this.columns.cost) this.cost();
    this.resize();
  }

  component(target, name) {
    let last = this.columns[`v:${name}`][0];
    const values = this.columns[`v:${name}`].map((value) => (last = this.near(value, last)));
    const along = (columns) => this.columns.t.map((time, i) => this.near(valueAt(columns, `v:${name}`, time, Boolean(this.columns.p)), values[i]));
    const sigmas = this.columns[`s:${name}`];
    const unit = this.columns['v:vx'] && KINEMATIC_UNITS.get(name);
    const edge = (sign) => values.map((value, i) => value + sign * 1.96 * sigmas[i]);
    const lines = [{ values, stroke: target.colour, width: 1.6 }];
    if (sigmas) lines.push({ values: edge(1), stroke: 'transparent' }, { values: edge(-1), stroke: 'transparent' });
    if (target.smoothed) lines.push({ values: along(target.smoothed), stroke: INK });
    const truth = along(target.truth);
    const known = truth.some((value) => value != null);
    if (known) lines.push({ values: truth, stroke: INK, dash: [3, 3] });
    if (this.columns.p && target.measurements?.[`v:${name}`]) {
      lines.push({ values: along(target.measurements), stroke: '#8fa0b066', behind: true });
    }
    const legend = [sigmas && '95% band', target.smoothed && 'smoothed black', known && 'truth dashed'].filter(Boolean).join(', ');
    this.add(`${name}${unit ? `, ${unit}` : ''}${legend && ` (${legend})`}`, lines, {
      wide: Boolean(this.columns.p), bands: sigmas ? [{ series: [2, 3], fill: `${target.colour}2a` }] : [], settle: Boolean(sigmas),
    });
  }

  error(target, names) {
    const shared = names.includes('x') && names.includes('y') ? ['x', 'y'] : names.filter((name) => target.truth?.[`v:${name}`]);
    const errors = this.columns.t.map((time, i) => {
      const truths = shared.map((name) => this.near(valueAt(target.truth, `v:${name}`, time, Boolean(this.columns.p)), this.columns[`v:${name}`][i]));
      if (!truths.length || truths.includes(null)) return null;
      return Math.hypot(...shared.map((name, k) => this.columns[`v:${name}`][i] - truths[k]));
    });
    if (errors.some((error) => error != null)) {
      this.add(`Error${shared[0] === 'x' ? ', m' : ''}`, [{ values: errors, stroke: SOFT, fill: '#5b6b7b22' }], { wide: true, settle: !this.columns.p, zero: true });
    }
  }

  cost() {
    const { t, cost, verdict = [] } = this.columns;
    const shade = ({ ctx, bbox }, x) => {
      t.forEach((time, i) => {
        if (!verdict[i]) return;
        ctx.fillStyle = SHADES[verdict[i]];
        const from = Math.max(x(time), bbox.left);
        const to = Math.min(Math.max(x(t[i + 1] ?? time), x(time) + 2), bbox.left + bbox.width);
        if (to > from) ctx.fillRect(Math.floor(from), bbox.top, Math.ceil(to - from) + 1, bbox.height);
      });
    };
    const lines = [{ values: cost, stroke: INK, width: 1.4 }, { values: t.map(() => 0), stroke: ALARM, dash: [5, 3] }];
    this.add('Worst-case cost (amber: overridden; red: above zero)', lines, { wide: true, shade });
  }

  /** A few states are lines. Many are a picture, with a row for each. */
  probabilities() {
    const { t, p } = this.columns;
    const labels = [...new Set(p.flatMap(Object.keys))];
    if (labels.length <= COLOURS.length) {
      const lines = labels.map((label, i) => ({ values: p.map((all) => (Object.hasOwn(all, label) ? all[label] : 0)), stroke: COLOURS[i] }));
      const heading = this.add('Probability of', lines, { wide: true, zero: true });
      labels.forEach((label, i) => {
        const key = element('b', '', ` ${label}`);
        key.style.color = COLOURS[i];
        heading.append(key);
      });
      return;
    }
    const numbered = labels.every((label) => /^\d+$/.test(label));
    const rowOf = new Map(labels.map((label, i) => [label, numbered ? Number(label) : i]));
    const rows = [...rowOf.values()];
    const shade = ({ ctx, bbox }, x, y) => {
      t.forEach((time, i) => {
        if (x(time) < bbox.left || x(time) > bbox.left + bbox.width) return;
        for (const [label, probability] of Object.entries(p[i])) {
          const row = rowOf.get(label);
          ctx.fillStyle = `rgba(20, 99, 184, ${Math.sqrt(probability)})`;
          ctx.fillRect(x(time), y(row + 0.5), Math.max(1, x(t[i + 1] ?? time) - x(time)), Math.max(1.5, y(row - 0.5) - y(row + 0.5)));
        }
      });
    };
    const range = [Math.min(...rows) - 1, Math.max(...rows) + 1];
    this.add('Probability of the likeliest states, by number', [{ values: t.map(() => null) }], { wide: true, shade, range, height: 200 });
  }

  /** With `settle`, the wide first guesses do not set the scale. Returns the heading. */
  add(title, lines, { wide, bands = [], shade, settle, zero, range, height = 130 }) {
    const readout = element('span');
    const heading = element('h4', '', title, readout);
    const box = element('div', wide ? 'chart wide' : 'chart', heading);
    this.grid.append(box);
    const times = this.columns.t.map((time) => time - this.page.start);
    const axis = { stroke: SOFT, font: '11px system-ui, sans-serif', grid: { stroke: '#edf1f5', width: 1 }, ticks: { show: false } };
    const first = settle ? Math.floor(times.length / 20) : 0;
    const ordered = [...lines.filter((line) => line.behind), ...lines.filter((line) => !line.behind)];
    const plot = new uPlot({
      width: 280,
      height,
      legend: { show: false },
      cursor: { y: false, points: { show: false } },
      scales: { x: { time: false }, y: { range: (chart) => range ?? extent(chart, first, zero) } },
      axes: [
        { ...axis, size: 26, space: 64, values: (chart, ticks) => ticks.map((tick) => `${short(tick)} s`) },
        { ...axis, size: 56, space: 22, values: (chart, ticks) => ticks.map((tick) => tick.toLocaleString('en', { maximumFractionDigits: 6 })) },
      ],
      series: [{}, ...ordered.map(({ stroke, width = 1, dash, fill }) => ({ stroke, width, dash, fill, points: { show: times.length === 1 } }))],
      bands,
      hooks: {
        drawClear: [(chart) => shade?.(chart, (time) => chart.valToPos(time - this.page.start, 'x', true), (value) => chart.valToPos(value, 'y', true))],
        setCursor: [({ cursor }) => (readout.textContent = cursor.idx == null ? '' : short(lines[0].values[cursor.idx]))],
        draw: [() => this.mark()],
      },
    }, [times, ...ordered.map((line) => line.values)], box);
    plot.playhead = plot.over.appendChild(element('div', 'playhead'));
    plot.over.addEventListener('click', (event) => this.page.seek(this.page.start + plot.posToVal(event.offsetX, 'x')));
    this.plots.push(plot);
    return heading;
  }

  resize() {
    for (const plot of this.plots) plot.setSize({ width: plot.root.parentNode.clientWidth, height: plot.height });
  }

  mark() {
    for (const plot of this.plots) {
      const at = plot.valToPos(this.page.time - this.page.start, 'x');
      Object.assign(plot.playhead.style, { left: `${at}px`, display: at >= 0 && at <= plot.over.clientWidth ? '' : 'none' });
    }
  }
}

/** The span of a chart's values in view, from an index on. */
function extent(chart, first, zero) {
  const [from, to] = chart.series[0].idxs ?? [0, Infinity];
  let [low, high] = zero ? [0, 0] : [Infinity, -Infinity];
  for (const values of chart.data.slice(1)) {
    for (let i = to > 2 * first ? Math.max(from, first) : from; i <= to && i < values.length; i++) {
      if (values[i] != null) [low, high] = [Math.min(low, values[i]), Math.max(high, values[i])];
    }
  }
  const margin = (high - low || 1) * 0.08;
  return low <= high ? [zero ? low : low - margin, high + margin] : [0, 1];
}
