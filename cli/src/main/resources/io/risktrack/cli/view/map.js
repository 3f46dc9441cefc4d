// One plane of targets on a Leaflet map: the globe, or a flat model's metres.

const GLOBE = '/';

class LiveMap {
  /** The page is told when the map has moved, and when a target is clicked. */
  constructor(plane, setup, page) {
    Object.assign(this, { plane, page, onGlobe: plane === GLOBE, land: [], marks: [], chosen: null });
    this.sensors = setup.sensors.filter((sensor) => sensor.plane === plane);
    this.tiled = this.onGlobe && Boolean(setup.tiles);
    const projection = this.onGlobe ? { minZoom: 1, maxZoom: 22 } : { crs: L.CRS.Simple, minZoom: -16, maxZoom: 10 };
    this.map = L.map('map', { ...projection, zoomAnimation: false, zoomSnap: 0.25, attributionControl: false }).setView([0, 0], this.onGlobe ? 2 : -4);
    if (this.tiled) L.tileLayer(setup.tiles, { maxNativeZoom: 18, maxZoom: 22 }).addTo(this.map);
    if (this.onGlobe) L.control.scale({ imperial: false }).addTo(this.map);
    if (this.onGlobe && !this.tiled) L.control.attribution({ prefix: false }).addAttribution('Leaflet, Natural Earth').addTo(this.map);
    this.canvas = this.map.getContainer().appendChild(element('canvas'));
    this.map.on('move resize', () => this.redraw());
    this.map.on('moveend', () => this.fetchLand());
    this.map.on('click', (event) => this.pick(event.containerPoint));
  }

  remove() {
    this.map.remove();
    this.canvas.remove();
    this.removed = true;
  }

  /** West, south, east and north, with a margin so that a pan does not show an empty edge. */
  box(margin) {
    return this.map.getBounds().pad(margin).toBBoxString();
  }

  async fetchLand() {
    if (!this.onGlobe || this.tiled) return;
    const box = (this.landBox = this.box(0.3));
    const land = await ask('land', { box }).catch(() => this.land);
    if (box === this.landBox) this.land = land;
    this.redraw();
  }

  fit([west, south, east, north]) {
    const bounds = L.latLngBounds([south, west], [north, east]);
    this.sensors.forEach(({ x, y }) => bounds.extend([y, x]));
    this.map.fitBounds(bounds, { padding: [40, 40], maxZoom: this.onGlobe ? 14 : 4, animate: false });
  }

  goTo({ x, y }) {
    this.map.panTo([y, x], { animate: false });
  }

  pixel(x, y) {
    const point = this.map.project([y, x]);
    return [point.x - this.corner.x, point.y - this.corner.y];
  }

  /** The pixels in a metre at a place. */
  scale(y) {
    return 2 ** this.map.getZoom() * (this.onGlobe ? 256 / 40075017 / Math.cos((y * Math.PI) / 180) : 1);
  }

  pick({ x, y }) {
    const distance = (mark) => Math.hypot(...this.pixel(mark.x, mark.y).map((pixels, i) => pixels - [x, y][i]));
    const near = this.marks.filter((mark) => distance(mark) < 14).sort((a, b) => distance(a) - distance(b));
    this.page.choose(near[0] ?? null, false);
  }

  redraw() {
    this.pending ||= requestAnimationFrame(() => {
      this.pending = 0;
      if (!this.removed) this.draw();
    });
  }

  draw() {
    const pen = prepare(this.canvas);
    const pixel = this.pixel.bind(this);
    const middle = this.map.getCenter();
    this.corner = this.map.getPixelBounds().min;
    drawLand(pen, this.land, pixel);
    if (!this.onGlobe) drawGrid(pen, { x: middle.lng, y: middle.lat, scale: this.scale() }, pixel);
    Object.assign(pen, { fillStyle: SOFT, strokeStyle: '#fff' });
    for (const { name, x, y } of this.sensors) {
      const [across, down] = pixel(x, y);
      drawSymbol(pen, [across, down], TRIANGLE);
      if (this.sensors.length <= 20) pen.fillText(name, across + 9, down + 4);
    }
    const isChosen = (mark) => mark.model === this.chosen?.model && mark.target === this.chosen.target;
    for (const mark of this.marks) if (!isChosen(mark)) this.mark(pen, mark, false);
    if (this.chosen) this.mark(pen, { ...this.marks.find(isChosen), ...this.chosen }, true);
  }

  mark(pen, { target, x, y, covariance, trail, crowd, alerting }, chosen) {
    const near = (other, to) => (this.onGlobe ? other + 360 * Math.round((to - other) / 360) : other);
    const across = chosen ? near(x, this.map.getCenter().lng) : x;
    const point = this.pixel(across, y);
    if (!chosen && !trail.length) {
      // In a crowd, a square's size shows how many it stands for.
      const side = 3 + Math.min(5, Math.log2(crowd) / 2);
      pen.fillStyle = alerting ? ALARM : COLOURS[0];
      pen.fillRect(point[0] - side / 2, point[1] - side / 2, side, side);
      return;
    }
    const colour = alerting ? ALARM : COLOURS[[...target].reduce((sum, letter) => sum + letter.codePointAt(0), 0) % COLOURS.length];
    Object.assign(pen, { strokeStyle: `${colour}bb`, lineWidth: chosen ? 2.6 : 1.4 });
    pen.beginPath();
    trace(pen, trail, (east, north) => this.pixel(near(east, across), north));
    pen.stroke();
    drawEllipse(pen, point, covariance, this.scale(y), colour);
    drawTarget(pen, point, chosen || alerting || this.marks.length <= 60 ? target : null, colour, chosen);
  }
}
